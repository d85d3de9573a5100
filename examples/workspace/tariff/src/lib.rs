//! A library of rules. Its users can call them as Rust functions, and prove things about them.

#![forbid(unsafe_code)]

/// An ordinary Rust type, which the derive opens to blocks.
#[derive(Clone, Copy, Debug, stlc::Data)]
pub struct Parcel {
    pub grams: u16,
    pub is_express: bool,
}

stlc::stlc! {
    pub mod shipping {
        use crate::Parcel;

        const BASE: u32 = 490;

        /// In cents: each half kilogram that is begun costs extra.
        pub fn postage(parcel: &Parcel) -> u32 {
            let standard = BASE + u32::from(parcel.grams).div_ceil(500) * 80;
            if parcel.is_express { standard * 3 / 2 } else { standard }
        }

        assert_total!(postage);
    }
}
