//! Types of the user's own. None is `Copy`, or even `Clone`.

use stlc::{Context, Term, stlc};

mod model {
    #[derive(stlc::Data, Debug)]
    pub struct Owner(pub u16);

    /// Equal whatever it holds, which proofs must not take over.
    #[derive(Debug, stlc::Data)]
    pub enum Kind {
        Text,
        Image { width: u32, by: Option<Owner> },
        Other(i8, (bool, u64)),
    }

    impl PartialEq for Kind {
        fn eq(&self, _: &Kind) -> bool {
            true
        }
    }

    #[derive(stlc::Data, Debug)]
    pub struct Pair<A: Sized = bool>
    where
        A: std::fmt::Debug,
    {
        pub first: A,
        pub(crate) second: A,
    }
}

#[derive(stlc::Data, Debug)]
struct Upload {
    kind: model::Kind,
    sizes: crate::derived::model::Pair<u8>,
}

stlc! {
    use self::{Upload, model::{Kind, Owner, Pair}};

    impl Upload {
        fn is_text(&self) -> bool { self.kind == Kind::Text }
    }

    fn twice(u: &Upload) -> (Kind, Kind) { (u.kind, u.kind) }
    fn total(u: Upload) -> u16 { u.sizes.first as u16 + u.sizes.second as u16 }
    fn widen(kind: Kind, times: u8) -> Kind {
        iter(times as nat, |k| match k { Kind::Image { width, by } => Kind::Image { width: width * 2, by }, _ => k }, kind)
    }

    assert_total!(total);
    assert_ne!(Kind::Text, Kind::Image { width: 1, by: Some(Owner(1)) });
    assert!(|p: Pair<bool>| p == Pair { ..p });
}

fn upload() -> Upload {
    let kind = model::Kind::Image { width: 3, by: Some(model::Owner(7)) };
    Upload { kind, sizes: model::Pair { first: 200, second: 100 } }
}

#[test]
fn functions_take_them_apart_and_compare_them_by_structure() {
    assert_eq!((upload().is_text(), total(upload())), (false, 300));
    assert_eq!(format!("{:?}", widen(twice(&upload()).1, 2)), "Image { width: 12, by: Some(Owner(7)) }");
}

#[test]
fn they_cross_at_run_time() {
    let mut context = Context::new();
    context.declare::<Upload>().unwrap();
    let swap = context
        .parse(
            "|u: Upload| Upload { kind: Kind::Other(-1, (true, 5)), sizes: Pair { first: u.sizes.second, second: 0 } }",
        )
        .unwrap();
    let swapped: Upload = swap.apply(&Term::from(upload())).unwrap().try_into().unwrap();
    assert_eq!(format!("{swapped:?}"), "Upload { kind: Other(-1, (true, 5)), sizes: Pair { first: 100, second: 0 } }");
}
