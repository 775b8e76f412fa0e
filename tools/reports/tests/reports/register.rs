//! What every report relies on: the walk through a day, and the register.

use cedola_protocol::events::PhaseChanged;
use cedola_reports::Register;

use crate::rig::Rig;

#[test]
fn a_day_has_its_own_close_and_trades_and_learns_of_later_changes() {
    let rig = Rig::new(
        r#"{"op":"segment","profile":"italy-cash"}
        {"op":"instrument","isin":"IT0005607970","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}
        {"op":"participant","code":"MM","role":"market_maker"}
        {"op":"participant","code":"PT","role":"price_taker"}
        {"op":"quote","at":"2027-03-01T09:00:00+01:00","by":"MM","id":1,"instrument":"IT0005607970","ask":{"price":"100","qty":9000000}}
        {"op":"order","by":"PT","id":1,"instrument":"IT0005607970","side":"buy","price":"100","qty":2000000,"tif":"fak"}
        {"op":"order","by":"PT","id":2,"instrument":"IT0005607970","side":"buy","price":"100","qty":3000000,"tif":"fak"}"#,
    );
    rig.play(
        r#"{"op":"cancel_trade","at":"2027-03-02T09:00:00+01:00","trade":1,"cause":"disorderly_market"}
        {"op":"exclude_trade","trade":2}
        {"op":"quote","by":"MM","id":1,"instrument":"IT0005607970","ask":{"price":"100","qty":9000000}}
        {"op":"order","by":"PT","id":3,"instrument":"IT0005607970","side":"buy","price":"100","qty":4000000,"tif":"fak"}"#,
    );
    let day = |date| {
        let (job, mut phases) = (rig.job(date), Vec::new());
        let (register, _) = Register::of_days(&job, (job.date, job.date), |step| {
            step.events_as::<PhaseChanged>().try_for_each(|it| it.map(|it| phases.push(it.phase.as_str())))
        })
        .unwrap();
        (phases, Vec::from_iter(register.iter().map(|it| (it.trade.trade, it.stands(), it.excluded))))
    };
    assert_eq!(day("2027-03-01"), (vec!["open", "closed"], vec![(1, false, false), (2, true, true)]));
    assert_eq!(day("2027-03-02"), (vec!["pre_market", "preliminary", "open"], vec![(3, true, false)]));
    assert_eq!(day("2027-03-03"), (vec![], vec![]));
}
