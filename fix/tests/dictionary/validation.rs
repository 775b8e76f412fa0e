//! Each fault gets the SessionRejectReason that the specification gives it.

use cedola_fix::{Message, RejectReason, tag};

use crate::message;

const ORDER: &str = "11=a|54=1|60=20270301-08:00:00|40=2|";

fn fault(msg_type: &str, fields: &str) -> Option<(u8, Option<i64>)> {
    Message::parse(&message(msg_type, fields)).unwrap().fault().map(|fault| (fault.reason as u8, fault.tag))
}

#[test]
fn a_bad_field_is_named_with_its_reason() {
    for (more, reason, at) in [
        ("9999=x|", 0, 9999),
        ("0=x|", 0, 0),
        ("112=x|", 2, 112),
        ("211=1|", 2, 211),
        ("448=outside its group|", 2, 448),
        ("55=|", 4, 55),
        ("59=9|", 5, 59),
        ("18=G ?|", 5, 18),
        ("423=12|", 5, 423),
        ("38=1e6|", 6, 38),
        ("38=1,000|", 6, 38),
        ("44=1.2.3|", 6, 44),
        ("44=-|", 6, 44),
        ("44=.|", 6, 44),
        ("59=00|", 6, 59),
        ("377=y|", 6, 377),
        ("64=20270229|", 6, 64),
        ("200=202713|", 6, 200),
        ("126=20270301-24:00:00|", 6, 126),
        ("126=20270301-08:00:00.|", 6, 126),
        ("453=-1|", 6, 453),
        ("54=2|", 13, 54),
        ("453=0|453=0|", 13, 453),
        ("43=N|", 14, 43),
        ("355=no length|", 14, 355),
        ("93=1|89=x|55=after the trailer|", 14, 55),
        ("453=1|447=D|448=a|", 15, 447),
        ("453=2|448=a|452=1|452=3|", 15, 452),
        ("453=2|448=a|", 16, 453),
        ("453=1|448=a|448=b|", 16, 453),
        ("453=0|448=a|", 16, 453),
        ("453=9223372036854775807|448=a|", 16, 453),
        ("453=1|448=a|802=2|523=x|", 16, 802),
        ("453=2|448=a|9999=x|448=b|", 0, 9999),
    ] {
        assert_eq!(fault("D", &format!("{ORDER}{more}")), Some((reason, Some(at))), "{more}");
    }
    assert_eq!(fault("D", "11=a|54=1|40=2|"), Some((1, Some(60))));
    assert_eq!(fault("i", "117=q|296=1|302=s|295=1|299=e|"), Some((1, Some(304))));
    assert_eq!(fault("R", "131=r|146=0|"), Some((5, Some(146))));
    assert_eq!(fault("ZZ", ""), Some((11, None)));
}

#[test]
fn every_way_that_the_specification_allows_to_write_a_value_is_taken() {
    for more in [
        "44=-0.5|",
        "44=0099.|",
        "44=.5|",
        "423=01|",
        "18=G 1|",
        "64=20280229|",
        "200=202703|",
        "200=202703w2|",
        "126=20161231-23:59:60|",
        "126=20270301-08:00:00.123456|",
        "126=99991231-23:59:59|",
        "453=0|",
    ] {
        assert_eq!(fault("D", &format!("{ORDER}{more}")), None, "{more}");
    }
}

#[test]
fn groups_are_read_level_by_level() {
    let bytes = message("R", "131=r|146=2|55=A|54=1|453=2|448=DL1|802=1|523=desk|448=DL2|55=B|38=5|58=hi|");
    let request = Message::parse(&bytes).unwrap();
    assert!(request.is_in_dictionary_order());
    let top = request.fields();
    assert_eq!((top.raw(tag::Symbol), top.required(tag::Text)), (None, Ok("hi")));
    let legs: Vec<_> = top.group(tag::NoRelatedSym).collect();
    let [first, second] = legs[..] else { panic!("{legs:?}") };
    assert_eq!((first.required(tag::Symbol), first.optional::<u64>(tag::OrderQty)), (Ok("A"), Ok(None)));
    assert_eq!(second.required(tag::OrderQty), Ok(5));
    assert_eq!(second.required::<char>(tag::Side), Err(RejectReason::RequiredTagMissing.at(54)));
    assert_eq!(second.required::<u64>(tag::Symbol), Err(RejectReason::IncorrectFormat.at(55)));
    let dealers = first.group(tag::NoPartyIDs);
    let dealers =
        dealers.map(|party| (party.required(tag::PartyID), party.group(tag::NoPartySubIDs).count()));
    assert_eq!(dealers.collect::<Vec<_>>(), [(Ok("DL1"), 1), (Ok("DL2"), 0)]);
    assert_eq!(second.group(tag::NoPartyIDs).count(), 0);
}

#[test]
fn fields_after_the_first_of_an_entry_may_come_in_any_order() {
    let bytes = message("R", "131=r|146=1|55=A|38=5|54=1|");
    let request = Message::parse(&bytes).unwrap();
    assert_eq!((request.fault(), request.is_in_dictionary_order()), (None, false));
}
