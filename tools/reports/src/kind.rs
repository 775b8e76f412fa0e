//! The kinds of report.

use crate::{Error, Job, Written};

macro_rules! kinds {
    ($($(#[cfg($cfg:meta)])? $kind:ident $name:literal $write:path, $about:literal;)+) => {
        /// A kind of report.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[cfg($cfg)])? #[doc = $about] $kind,)+
        }

        impl Kind {
            /// Every kind.
            pub const ALL: &[Self] = &[$($(#[cfg($cfg)])? Self::$kind,)+];

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $($(#[cfg($cfg)])? Self::$kind => $name,)+
                }
            }

            /// What it holds.
            pub fn about(self) -> &'static str {
                match self {
                    $($(#[cfg($cfg)])? Self::$kind => $about,)+
                }
            }

            /// Writes its files.
            pub fn write(self, job: &Job) -> Result<Written, Error> {
                match self {
                    $($(#[cfg($cfg)])? Self::$kind => $write(job),)+
                }
            }
        }
    };
}

impl std::str::FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|kind| kind.name() == name);
        found.copied().ok_or_else(|| Error::Refused(format!("there is no report `{name}`")))
    }
}

kinds! {
    #[cfg(feature = "lists")]
    Register "register" crate::lists::write_register, "Every trade of the day, cancelled ones too";
    #[cfg(feature = "lists")]
    OfficialList "official-list" crate::lists::write_official_list, "The day's prices and volumes, for the public";
    #[cfg(feature = "lists")]
    ExecutionQuality "execution-quality" crate::lists::write_execution_quality, "The quarter's price, speed, cost and likelihood of execution";
    #[cfg(feature = "lists")]
    Fees "fees" crate::lists::write_fees, "The month's fee statements";
    #[cfg(feature = "publication")]
    Tape "tape" crate::publication::write_tape, "The day's public quotes and trades";
    #[cfg(feature = "settlement")]
    Settlement "settlement" crate::settlement::write_instructions, "The sese.023 instructions of the day's standing trades";
    #[cfg(feature = "settlement")]
    SettlementStatus "settlement-status" crate::settlement::write_status, "Where each instruction stands, and what is due for buy-in";
    #[cfg(feature = "authorities")]
    Orders "orders" crate::authorities::write_orders, "The day's order records, as auth.113";
    #[cfg(feature = "authorities")]
    Transactions "transactions" crate::authorities::write_transactions, "Transaction reports for members outside MiFID, as auth.016";
    #[cfg(feature = "authorities")]
    Instruments "instruments" crate::authorities::write_instruments, "Instrument reference data, as auth.017";
    #[cfg(feature = "authorities")]
    DebtOffice "debt-office" crate::authorities::write_debt_office, "Each participant's activity in each issuer's bonds";
    #[cfg(feature = "makers")]
    Allocation "allocation" crate::makers::write_allocation, "The month's allocation of bonds to market makers";
    #[cfg(feature = "makers")]
    MarketMaking "market-making" crate::makers::write_day, "The day's scores of market makers";
    #[cfg(feature = "makers")]
    MarketMakingMonth "market-making-month" crate::makers::write_month, "The month's scores, rankings and notices";
    #[cfg(feature = "supervision")]
    Surveillance "surveillance" crate::supervision::write_surveillance, "The day's ratios, breaches and alerts";
    #[cfg(feature = "supervision")]
    Cases "cases" crate::supervision::write_cases, "The register of disciplinary cases";
}
