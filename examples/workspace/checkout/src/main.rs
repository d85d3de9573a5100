//! A program that states what it needs of a library. If the tariff changes and breaks a claim, this stops building.

#![forbid(unsafe_code)]

use tariff::Parcel;

stlc::stlc! {
    use tariff::{Parcel, shipping::postage};

    fn total(goods: u16, parcel: &Parcel) -> u32 {
        u32::from(goods) + if goods >= 5_000 && !parcel.is_express { 0 } else { postage(parcel) }
    }

    assert_total!(total);
    assert!(|p: Parcel, grams| grams < p.grams || postage(p) <= postage(Parcel { grams, ..p }), "more weight never costs less");
    assert!(|p| postage(p) < 20_000, "the label has room for 199.99");
}

fn main() {
    println!("{} cents", total(2_500, &Parcel { grams: 1_200, is_express: true }));
}

#[test]
fn postage_is_added_below_the_threshold() {
    let parcel = Parcel { grams: 1_200, is_express: false };
    assert_eq!([total(2_500, &parcel), total(5_000, &parcel)], [3_230, 5_000]);
}
