//! Reading a sese.024 status advice or a sese.025 confirmation.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use cedola_reference::Lines;
use jiff::civil::Date;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, Event};
use rust_decimal::Decimal;

use super::digest;

const MAX_BYTES: u64 = 256 << 10;
/// Bounds the depth of elements, and the memory that their paths take.
const MAX_PATH_BYTES: usize = 512;
const ADVICE: &str = "SctiesSttlmTxStsAdvc/";
const CONFIRMATION: &str = "SctiesSttlmTxConf/";

/// Why a file is no reply.
#[derive(Debug)]
pub(super) enum Fault {
    /// It is not well-formed, as a file that is still being written is not.
    Broken(String),
    Refused(String),
}

#[derive(Debug)]
pub(super) struct Reply {
    pub(super) reference: String,
    /// The same for a repetition, however it is encoded or laid out.
    pub(super) digest: u64,
    pub(super) news: News,
}

#[derive(Debug)]
pub(super) enum News {
    /// Each status is the name of its element, such as `Rjctd`, `Mtchd` or `Flng`.
    Advice { processing: Option<String>, matching: Option<String>, settling: Option<String>, reasons: String },
    Settled {
        nominal: Decimal,
        cash: Option<Decimal>,
        isin: Option<String>,
        delivers: bool,
        on: Option<Date>,
    },
}

/// The path of each element that has no other in it, without prefixes, and its text.
struct Leaves(Vec<(String, String)>);

impl Leaves {
    fn read(path: &Path) -> Result<Self, Fault> {
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(|cause| Fault::Broken(format!("it cannot be read: {cause}")))? as u64 > MAX_BYTES {
            return Err(Fault::Refused(format!("it is larger than {MAX_BYTES} bytes")));
        }
        let lines = Lines::new(Cursor::new(bytes), path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        Self::parse(&lines.map_err(|problem| Fault::Broken(problem.to_string()))?.join("\n"))
    }

    fn parse(xml: &str) -> Result<Self, Fault> {
        let mut reader = quick_xml::Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let (mut leaves, mut path, mut text, mut has_document) = (Vec::new(), String::new(), None, false);
        loop {
            let event = reader.read_event();
            let broken = |cause: &dyn std::fmt::Display| {
                let read = xml.bytes().take(reader.buffer_position() as usize);
                let line = 1 + read.filter(|&byte| byte == b'\n').count();
                Fault::Broken(format!("it is not well-formed XML: line {line}: {cause}"))
            };
            let mut add = |more: &str| text.iter_mut().for_each(|text: &mut String| text.push_str(more));
            match event.map_err(|cause| broken(&cause))? {
                Event::DocType(_) => {
                    return Err(Fault::Refused("it has a DOCTYPE, which could declare entities".into()));
                }
                Event::Start(start) => {
                    start.attributes().try_for_each(|it| it.map(drop)).map_err(|cause| broken(&cause))?;
                    let name = start.local_name().into_inner();
                    // An envelope may be called Document too.
                    if path.ends_with("/Document")
                        && name.starts_with("Scties")
                        && std::mem::replace(&mut has_document, true)
                    {
                        return Err(Fault::Refused("it has more than one message".into()));
                    }
                    path.extend(["/", name]);
                    if path.len() > MAX_PATH_BYTES {
                        return Err(Fault::Refused("its elements are nested too deeply".into()));
                    }
                    text = Some(String::new());
                }
                Event::End(_) => {
                    leaves.extend(text.take().map(|text| (path.clone(), text.trim().to_owned())));
                    path.truncate(path.rfind('/').unwrap_or(0));
                }
                Event::Text(more) => add(&more),
                Event::CData(more) => add(&more),
                Event::GeneralRef(name) => add(&resolve(&name)?),
                // A header with no message after it may be the first half of a file.
                Event::Eof
                    if path.is_empty() && leaves.iter().any(|(path, _)| !path.starts_with("/AppHdr")) =>
                {
                    return Ok(Self(leaves));
                }
                Event::Eof => return Err(broken(&"it ends before a whole message")),
                _ => {}
            }
        }
    }

    /// Those inside the message with this name, with their paths from there.
    fn within(&self, message: &str) -> Option<Self> {
        let start = format!("/Document/{message}");
        let inner = |(path, text): &(String, String)| Some((path.split_once(&start)?.1.into(), text.clone()));
        Some(Self(self.0.iter().filter_map(inner).collect())).filter(|it| !it.0.is_empty())
    }

    fn get(&self, path: &str) -> Option<&str> {
        self.0.iter().find(|leaf| leaf.0 == path).map(|leaf| leaf.1.as_str())
    }

    fn need(&self, path: &str) -> Result<&str, String> {
        self.get(path).filter(|text| !text.is_empty()).ok_or_else(|| format!("it lacks {path}"))
    }

    fn status(&self, kind: &str, known: &[&str]) -> Result<Option<String>, String> {
        let name = self.0.iter().find_map(|(path, _)| path.strip_prefix(kind)?.split('/').nth(1));
        match name {
            Some(name) if name != "Prtry" && !known.contains(&name) => {
                Err(format!("{kind} has no status {name}"))
            }
            _ => Ok(name.map(String::from)),
        }
    }

    fn digest(&self, header: &str) -> u64 {
        digest(self.0.iter().flat_map(|(path, text)| [path.as_str(), text]).chain([header]))
    }

    fn advice(&self) -> Result<News, String> {
        let known = ["AckdAccptd", "PdgPrcg", "Rjctd", "Rpr", "Canc", "PdgCxl", "CxlReqd", "ModReqd"];
        let (processing, matching, settling) = (
            self.status("PrcgSts", &known)?,
            self.status("MtchgSts", &["Mtchd", "Umtchd"])?,
            self.status("SttlmSts", &["Pdg", "Flng"])?,
        );
        let inferred = self.status("IfrrdMtchgSts", &["Mtchd", "Umtchd"])?;
        if [&processing, &matching, &settling, &inferred].iter().all(|it| it.is_none()) {
            return Err("it gives no status".into());
        }
        let is_reason = |path: &str| {
            ["/Rsn/Cd/Cd", "/Rsn/Cd/Prtry/Id", "/AddtlRsnInf"].iter().any(|end| path.ends_with(end))
        };
        let reasons =
            Vec::from_iter(self.0.iter().filter(|leaf| is_reason(&leaf.0)).map(|leaf| leaf.1.as_str()));
        Ok(News::Advice { processing, matching, settling, reasons: shortened(&reasons.join(" ")) })
    }

    fn confirmation(&self) -> Result<News, String> {
        let number = |text: &str| {
            let number =
                Decimal::from_str_exact(text).ok().filter(|it| it.is_sign_positive() && !text.contains('_'));
            number.ok_or_else(|| format!("`{}` is not an amount", shortened(text)))
        };
        let mut nominals = ["Qty/FaceAmt", "Qty/Unit", "OrgnlAndCurFace/FaceAmt"].iter();
        let nominal = nominals.find_map(|path| self.get(&format!("QtyAndAcctDtls/SttldQty/{path}")));
        let day = self.get("TradDtls/FctvSttlmDt/Dt/Dt").or_else(|| self.get("TradDtls/FctvSttlmDt/Dt/DtTm"));
        let date = |text: &str| {
            let date = text.get(..10).and_then(|day| day.parse().ok());
            date.ok_or_else(|| format!("`{}` is not a date", shortened(text)))
        };
        Ok(News::Settled {
            nominal: number(nominal.ok_or("it lacks QtyAndAcctDtls/SttldQty")?)?.normalize(),
            cash: self.get("SttldAmt/Amt").map(number).transpose()?,
            isin: self.get("FinInstrmId/ISIN").map(shortened),
            delivers: match self.need("TxIdDtls/SctiesMvmntTp")? {
                "DELI" => true,
                "RECE" => false,
                other => return Err(format!("`{}` is neither DELI nor RECE", shortened(other))),
            },
            on: day.map(date).transpose()?,
        })
    }
}

fn resolve(name: &BytesRef<'_>) -> Result<String, Fault> {
    let character = name.resolve_char_ref().ok().flatten().map(String::from);
    let text = character.or_else(|| resolve_xml_entity(name).map(String::from));
    text.ok_or_else(|| Fault::Refused(format!("it uses the entity &{};", shortened(name))))
}

/// Text from outside, fit for a log's line.
fn shortened(text: &str) -> String {
    text.chars().take(210).map(|it| if it.is_control() { ' ' } else { it }).collect()
}

impl Reply {
    pub(super) fn read(path: &Path) -> Result<Self, Fault> {
        Self::of(&Leaves::read(path)?).map_err(Fault::Refused)
    }

    fn of(file: &Leaves) -> Result<Self, String> {
        if let Some(it) = file.within(ADVICE) {
            // A fail is advised afresh each day in the same words, and only the header tells those apart.
            let header = file.0.iter().find(|(path, _)| path.ends_with("/AppHdr/BizMsgIdr"));
            let digest = it.digest(header.map_or("", |leaf| &leaf.1));
            return Ok(Self {
                reference: shortened(it.need("TxId/AcctOwnrTxId")?),
                digest,
                news: it.advice()?,
            });
        }
        let it = file.within(CONFIRMATION).ok_or("it is neither a sese.024 nor a sese.025")?;
        let reference = shortened(it.need("TxIdDtls/AcctOwnrTxId")?);
        Ok(Self { reference, digest: it.digest(""), news: it.confirmation()? })
    }
}
