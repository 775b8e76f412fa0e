//! Failed months in a row, and what they lead to (Italy Rules 22.3, Provisions 10.16 to 10.20, Domestic 4.11.8).

use std::collections::BTreeMap;

use serde_json::json;

use super::month::{Month, Outcome};
use super::score::OTHER;
use super::settings::Rules;

#[derive(Clone, Debug, Default)]
pub(super) struct Standing {
    /// Failed months in a row since the last measure.
    pub(super) failed: u32,
    /// The month that brought the notice.
    pub(super) noticed: Option<String>,
}

#[derive(Debug)]
pub(super) struct Measure {
    pub(super) participant: String,
    pub(super) scope: String,
    pub(super) is_removal: bool,
    pub(super) failed: u32,
    /// The scenario line that carries it out.
    pub(super) command: String,
}

/// By participant and scope.
#[derive(Debug, Default)]
pub(super) struct Standings(pub(super) BTreeMap<(String, String), Standing>);

impl Standings {
    /// Adds the month after the last, and gives what falls due with it.
    pub(super) fn add(&mut self, name: &str, month: &Month, rules: &Rules) -> Vec<Measure> {
        let failures = || month.outcomes.iter().filter(|outcome| !outcome.complies);
        self.0.retain(|(participant, scope), standing| {
            let has_failed = failures().any(|it| it.participant == *participant && it.scope == *scope);
            if !has_failed || standing.failed >= months(month, scope, rules) {
                standing.failed = 0;
            }
            month.days == 0 || month.register.contains_key(participant)
        });
        let mut due = Vec::new();
        for Outcome { participant, scope, .. } in failures().cloned() {
            let standing = self.0.entry((participant.clone(), scope.clone())).or_default();
            standing.failed += 1;
            let (failed, is_removal) = (standing.failed, standing.noticed.is_some());
            if failed < months(month, &scope, rules) {
                continue;
            }
            standing.noticed.get_or_insert_with(|| name.into());
            let cause = format!(
                "Market-making commitments on {scope} bonds not met in the {failed} months to {name}"
            );
            let command = if is_removal {
                json!({"op": "role", "participant": participant, "role": "price_taker", "note": cause})
            } else {
                let text = format!(
                    "{cause}. Please comply, and explain the breach. After {failed} more such months in a row \
                     you may be removed from the register of market makers."
                );
                json!({"op": "notice", "participant": participant, "text": text})
            };
            due.push(Measure { participant, scope, is_removal, failed, command: command.to_string() });
        }
        due
    }
}

fn months(month: &Month, scope: &str, rules: &Rules) -> u32 {
    match scope {
        _ if month.is_domestic => rules.domestic.notice_months,
        OTHER => rules.italy.other_notice_months,
        _ => rules.italy.notice_months,
    }
}
