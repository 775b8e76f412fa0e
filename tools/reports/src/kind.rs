//! The kinds of report.

use serde::{Deserialize, Serialize};

use crate::{Error, Job, Walk, Written};

macro_rules! kinds {
    ($($kind:ident $name:literal $write:path, $about:literal;)+) => {
        /// A kind of report.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $about] #[serde(rename = $name)] $kind,)+
        }

        impl Kind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$kind,)+];

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)+
                }
            }

            /// What it holds.
            pub fn about(self) -> &'static str {
                match self {
                    $(Self::$kind => $about,)+
                }
            }

            /// Writes its files.
            pub fn write(self, job: &Job) -> Result<Written, Error> {
                self.check_participant(job)?;
                match self {
                    $(Self::$kind => $write(job),)+
                }
            }
        }
    };
}

impl Kind {
    /// A file for one firm must hold nothing of the others, and a mistyped code must not pass for an idle firm.
    fn check_participant(self, job: &Job) -> Result<(), Error> {
        use Kind::*;
        let Some(code) = job.participant else { return Ok(()) };
        let has_parts = [
            Register,
            Fees,
            SettlementStatus,
            Settlement,
            Allocation,
            MarketMaking,
            MarketMakingMonth,
            Cases,
        ];
        if !has_parts.contains(&self) {
            return Err(Error::Refused(format!("{} is not written for one participant", self.name())));
        }
        match Walk::after(&job.journal, job.last_record)?.market().membership(&code) {
            Some(_) => Ok(()),
            None => Err(Error::Refused(format!("there is no participant {code} on {}", job.segment))),
        }
    }
}

impl std::str::FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|kind| kind.name() == name);
        found.copied().ok_or_else(|| Error::Refused(format!("there is no report `{name}`")))
    }
}

kinds! {
    Register "register" crate::lists::write_register, "Every trade of the day, cancelled ones too";
    OfficialList "official-list" crate::lists::write_official_list, "The day's prices and volumes, for the public";
    ExecutionQuality "execution-quality" crate::lists::write_execution_quality, "The quarter's price, speed, cost and likelihood of execution";
    Fees "fees" crate::lists::write_fees, "The month's fee statements";
    Tape "tape" crate::publication::write_tape, "The day's public quotes and trades";
    Settlement "settlement" crate::settlement::write_instructions, "The sese.023 instructions of the day's standing trades";
    SettlementStatus "settlement-status" crate::settlement::write_status, "Where each instruction stands, and what is due for buy-in";
    Orders "orders" crate::authorities::write_orders, "The day's order records, as auth.113";
    Transactions "transactions" crate::authorities::write_transactions, "Transaction reports for members outside MiFID, as auth.016";
    Instruments "instruments" crate::authorities::write_instruments, "Instrument reference data, as auth.017";
    DebtOffice "debt-office" crate::authorities::write_debt_office, "Each participant's activity in each issuer's bonds";
    Allocation "allocation" crate::makers::write_allocation, "The month's allocation of bonds to market makers";
    MarketMaking "market-making" crate::makers::write_day, "The day's scores of market makers";
    MarketMakingMonth "market-making-month" crate::makers::write_month, "The month's scores, rankings and notices";
    Surveillance "surveillance" crate::supervision::write_surveillance, "The day's ratios, breaches and alerts";
    Cases "cases" crate::supervision::write_cases, "The register of disciplinary cases";
}
