//! The attributes of the macros.

use stlc::stlc;

mod elsewhere {
    pub(super) use ::stlc as lambda;
}

type Cents = u32;

#[derive(Clone, stlc::Data)]
#[stlc(crate = elsewhere::lambda)]
struct Price {
    #[stlc(as = u32)]
    cents: Cents,
}

#[test]
fn a_derive_is_told_its_crate_and_its_aliases() {
    let mut context = stlc::Context::new();
    context.declare::<Price>().unwrap();
    assert_eq!(context.parse("Price { cents: 250 }").unwrap().extract::<Price>().unwrap().cents, 250);
}

#[test]
fn each_letter_is_a_name() {
    assert_eq!(stlc!(#![letters] λxy. yx).de_bruijn().to_string(), "λ λ 0 1");
}

#[cfg(feature = "verify")]
#[stlc::verify]
mod gauge {
    #[invariant(self.level <= 100)]
    pub struct Gauge {
        pub level: u8,
    }

    #[requires(*count < 255)]
    #[ensures(|result| *result == old(*count))]
    pub fn next(count: &mut u8) -> u8 {
        *count += 1;
        *count - 1
    }

    #[unwind(8)]
    pub fn doubled(gauge: &Gauge) -> u8 {
        let mut sum = 0;
        for _ in 0..2 {
            sum += gauge.level;
        }
        sum
    }

    #[stlc::skip]
    pub fn shown(gauge: &Gauge) -> String {
        format!("{}%", gauge.level)
    }
}

#[cfg(feature = "verify")]
#[test]
fn verified_code_runs_as_written() {
    let (gauge, mut count) = (gauge::Gauge { level: 40 }, 7);
    assert_eq!((gauge::doubled(&gauge), &*gauge::shown(&gauge)), (80, "40%"));
    assert_eq!((gauge::next(&mut count), count), (7, 8));
}
