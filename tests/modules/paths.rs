//! Modules within one crate.

use stlc::{Term, stlc};

stlc! {
    // The module stands further down.
    use self::shop::{Basket, LIMIT, Tier::*, at_most, price as cost};

    pub fn is_cheap(b: &Basket) -> bool { at_most(LIMIT, cost(*b)) }
    pub fn gold(items: u8) -> Basket { Basket::new(items, Gold) }
    pub fn is_limit(n: u32) -> bool { matches!(n, LIMIT) }

    assert!(|n: u8| cost(gold(n)) <= cost(Basket::new(n, Plain)));
}

stlc! {
    /// Prices.
    pub mod shop {
        //! In cents.

        pub const LIMIT: u32 = 1_000;
        pub enum Tier { Plain, Gold }
        pub struct Basket { items: u8, pub tier: Tier }
        enum Band { Few(u32), Many { each: u32 } }

        let band = |n: u8| if n < 10 { Band::Few(100) } else { Band::Many { each: 90 } };
        pub let at_most = |limit: u32, n| n <= limit;

        impl Basket {
            pub fn new(items: u8, tier: Tier) -> Self { Self { items, tier } }
        }

        pub fn price(b: Basket) -> u32 {
            let (Band::Few(each) | Band::Many { each }) = band(b.items);
            b.items as u32 * if b.tier == Tier::Gold { each / 2 } else { each }
        }

        pub mod audit {
            use super::{Basket, band};
            pub fn count(b: Basket) -> u8 { b.items }
            pub let same_band = |a, b| band(a) == band(b);
        }
    }

    mod front {
        pub use super::shop::{Basket as Cart, price};
        pub use super::shop::audit::*;
    }

    pub fn doubled(b: shop::Basket) -> u32 { shop::price(b) * 2 + (shop::Tier::Gold as u32) }
}

stlc! {
    // Two paths to one module.
    use crate::paths::front::{Cart, count, price};
    use self::shop::*;

    pub fn average(c: Cart) -> Option<u32> { price(c).checked_div(count(Basket::new(count(c), c.tier)).into()) }
}

#[test]
fn functions_of_other_blocks_are_inlined() {
    const AVERAGE: Option<u32> = average(gold(20));
    assert_eq!((is_cheap(&gold(22)), is_cheap(&gold(23)), is_limit(1000), is_limit(1)), (true, false, true, false));
    assert_eq!((AVERAGE, doubled(gold(1)), front::price(gold(2)), front::count(gold(2))), (Some(45), 101, 100, 2));
}

#[test]
fn a_term_can_use_a_module() {
    let term: Term = stlc! { use self::shop::audit::same_band; same_band(1, 9) };
    assert!(term.extract::<bool>().unwrap());
}
