//! Functions that rustc compiles into this test, and that are verified too. The two must agree on each of some inputs.

use std::panic::catch_unwind;

use stlc_verify::ProblemKind;

const INPUTS: [(u8, u8); 7] = [(0, 0), (1, 2), (3, 1), (2, 7), (128, 3), (5, 255), (255, 254)];

/// Each module has a `fn run(a: u8, b: u8) -> i64`.
macro_rules! agree {
    ($($name:ident { $($item:tt)* })*) => {$(
        #[test]
        #[allow(warnings, clippy::all)]
        fn $name() {
            mod compiled { $($item)* }
            compare(stringify!($($item)*), compiled::run);
        }
    )*};
}

fn compare(items: &str, run: fn(u8, u8) -> i64) {
    for (a, b) in INPUTS {
        // Both with known arguments, which are folded, and with unknown ones, which go to the solver.
        let outcome = catch_unwind(|| run(a, b)).ok();
        let value = outcome.unwrap_or(0);
        let claims = format!(
            "#[ensures(|it| *it == {value})] fn known() -> i64 {{ run({a}, {b}) }}
             #[requires(a == {a} && b == {b})] #[ensures(|it| *it == {value})] fn unknown(a: u8, b: u8) -> i64 {{ run(a, b) }}"
        );
        let report = crate::verify(&format!("{items} {claims}"));
        assert!(report.problems.iter().all(|it| it.kind == ProblemKind::Panics), "{a}, {b}: {:#?}", report.problems);
        let proved = report.verdicts.iter().rev().take(2).map(|verdict| verdict.is_proved);
        assert_eq!(Vec::from_iter(proved), [outcome.is_some(); 2], "{a}, {b} gives {outcome:?}");
    }
}

agree! {
    numbers_are_typed_as_in_rust {
        pub fn run(a: u8, b: u8) -> i64 {
            let (small, wide) = (2, 3u64);
            let id = |x| x;
            let late = id(200);
            let sum = (id(a) / 2 + late) as i64;
            let _unused = b - a / 64;
            sum + (small - 3) as i64 + (wide << 40) as i64 + !0 as u8 as i64 + -1 as i8 as u8 as i64 + { 5_000_000_000 } as i64
        }
    }

    operands_are_read_in_order {
        pub fn run(mut a: u8, b: u8) -> i64 {
            let first = a as i64 + { a /= 2; a as i64 * 1000 };
            let mut x;
            let mut y;
            let mut cells = [1, 2, 3];
            let read = cells[{ cells[0] = 7; 0 }];
            let mut at = 0;
            cells[at] = { at = 2; 9 };
            a ^= { a = b; 1 };
            x = first;
            y = a as i64;
            (x, y) = (y, x);
            let copy = move || x;
            x += 1;
            if a > 3 { x += 1 } -1;
            x * 3 + y + read + cells[2] * 100 + copy()
        }
    }

    loops_jump {
        pub fn run(a: u8, b: u8) -> i64 {
            let mut sum = 0;
            'rows: for row in (0..3u8).rev() {
                for column in 253..=255 {
                    if column == b { continue 'rows }
                    if row == a && column == 254 { break 'rows }
                    if a == 128 && row == 1 { return sum - 1000 }
                    sum = sum * 2 + row as i64;
                }
            }
            for (at, &cell) in [a, b].iter().rev().enumerate() { sum += at as i64 * cell as i64 }
            for n in (-128i8..=127).step_by(85) { sum += n as i64 }
            for n in (0..6).step_by(3) { sum += n }
            for _ in (1..=a % 3).rev() { sum += 10 }
            let mut rest = Some(a % 4);
            while let Some(n) = rest { rest = n.checked_sub(1); sum += 100 }
            for n in a.. { if n >= a.saturating_add(1) { break } }
            sum + 'found: { if a < b { break 'found 1 } loop { break 2 } }
        }
    }

    places_are_lent {
        #[derive(Clone, Default)]
        struct Grid { rows: [[u8; 2]; 3], last: Option<u8> }
        impl Grid {
            fn put(&mut self, at: usize, value: u8) -> Option<u8> {
                add(&mut self.rows[at][1], value)?;
                self.last.replace(value)
            }
        }
        fn add(cell: &mut u8, value: u8) -> Option<()> { *cell += 1; *cell = cell.checked_add(value)?; Some(()) }
        pub fn run(a: u8, b: u8) -> i64 {
            let mut grids = (Grid::default(), Grid { last: Some(4), ..Default::default() });
            let before = grids.1.clone();
            let old = grids.1.put(a as usize % 4, b);
            core::mem::swap(&mut grids.0, &mut grids.1);
            grids.0.rows.swap(0, 1);
            let [[_, first], .., [_, last]] = grids.0.rows;
            old.map_or(-1, i64::from) + 10 * first as i64 + 1000 * last as i64 + before.rows[1][1] as i64
                + grids.0.last.take().unwrap_or_default() as i64 + grids.0.last.is_some() as i64
        }
    }

    a_mutable_reference_names_its_place {
        #[derive(Clone, Copy)]
        struct Row([u8; 3]);
        impl Row {
            fn first(self) -> u8 { self.0[0] }
            fn shift(&mut self) { let by = self.first(); for cell in &mut self.0 { *cell = cell.wrapping_add(by) } }
        }
        pub fn run(a: u8, b: u8) -> i64 {
            let (mut rows, mut at) = ([Row([a, 1, 2]), Row([b, 3, 4])], a as usize % 3);
            let row = &mut rows[at];
            at = 0;
            row.shift();
            let last = &mut row.0[2];
            *last ^= 8;
            for (turn, cell) in rows[at].0.iter_mut().rev().enumerate() {
                *cell /= turn as u8 + 1;
                if *cell == 1 { break }
            }
            let mut sum = 0;
            for row in rows { for cell in row.0 { sum = sum * 256 + cell as i64 } }
            sum
        }
    }

    impls_are_chosen_by_type {
        use core::cmp::Ordering;
        use core::ops::{AddAssign, Mul, Neg};
        #[derive(Clone, Copy)]
        struct Turn(u8);
        struct Far;
        impl PartialEq for Turn { fn eq(&self, other: &Self) -> bool { self.0 % 2 == other.0 % 2 } }
        impl PartialOrd for Turn { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { (self.0 != 0).then(|| other.0.cmp(&self.0)) } }
        impl AddAssign<u8> for Turn { fn add_assign(&mut self, by: u8) { self.0 = self.0.wrapping_add(by) } }
        impl Mul<Turn> for i64 { type Output = i64; fn mul(self, turn: Turn) -> i64 { self.wrapping_add(turn.0.into()) } }
        impl Neg for Turn { type Output = Turn; fn neg(self) -> Turn { Turn(!self.0) } }
        impl From<core::num::TryFromIntError> for Far { fn from(_: core::num::TryFromIntError) -> Far { Far } }
        impl TryFrom<u16> for Turn { type Error = Far; fn try_from(n: u16) -> Result<Self, Self::Error> { Ok(Self(n.try_into()?)) } }
        pub fn run(a: u8, b: u8) -> i64 {
            let Ok(mut turn) = Turn::try_from(a as u16 + b as u16) else { return -1 };
            let tests = [Turn(a) == Turn(b), Some((Turn(a), 1)) != Some((Turn(b), 1)), Turn(a) < Turn(b), Turn(a) >= Turn(b)];
            turn += 200;
            let mut sum = 5i64 * -turn;
            for test in tests { sum = sum * 2 + i64::from(test) }
            sum
        }
    }

    derives_go_by_discriminants {
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(i8)]
        enum Level { High = 5, #[default] Low = -2, Middle }
        #[derive(PartialEq, PartialOrd)]
        enum Shape { Dot, Line { length: u8 }, Box(u8, u8) }
        pub fn run(a: u8, b: u8) -> i64 {
            use Level::*;
            const EDGE: u8 = 1 + 2;
            let level = match (a, b) { (0, _) => Level::default(), (n, _) | (_, n) if n == EDGE => Middle, _ => High };
            let shape = if a % 2 == 0 { Shape::Line { length: b } } else { Shape::Box(a, b) };
            level.max(Middle) as i64 + 10 * (shape < Shape::Box(3, 2)) as i64 + 100 * ([a, b] <= [2, 7]) as i64
                + 1000 * (Ok::<u8, u8>(a) < Err(b)) as i64 + 10_000 * a.clamp(2, b) as i64 + a.cmp(&b) as i64
        }
    }

    bytes_and_library_types {
        use core::num::NonZeroU8;
        const LENGTH: usize = double(1) + 1;
        const fn double(n: usize) -> usize { n.wrapping_mul(2) }
        pub fn run(a: u8, b: u8) -> i64 {
            let word = i16::from_le_bytes([a, b]);
            let [high, low] = word.to_be_bytes();
            let cells: [u8; LENGTH] = [high, low, b"xyz"[1]];
            let part = NonZeroU8::new(a).map_or(0, |by| b / by);
            word as i64 + cells.get(a as usize).copied().unwrap_or(9) as i64 + cells.contains(&2) as i64 + part as i64
                + matches!(cells, [.., 1..=3, _]) as i64 + (1..b).contains(&a) as i64 + b.checked_sub(1).expect("b > 0") as i64
        }
    }

    a_static_is_a_constant {
        static SQUARES: [u8; 4] = [0, 1, 4, 9];
        static LAST: &u8 = &SQUARES[3];
        pub fn run(a: u8, b: u8) -> i64 {
            static STEP: i64 = 100;
            SQUARES[a as usize] as i64 + STEP * (b < *LAST) as i64
        }
    }

    the_code_around_a_cast_decides_its_type {
        const MASK: u64 = u32::MAX as _;
        fn half(n: i8) -> i64 { (n / 2) as _ }
        pub fn run(a: u8, b: u8) -> i64 {
            let mut undecided = 0;
            undecided = a as _;
            let wrapped: u8 = (4000 / 10) as _;
            half(b as _) + (undecided * 1000) as i64 + MASK as i64 + wrapped as i64
        }
    }

    characters_are_code_points {
        const QUOTE: char = '\'';
        #[derive(Default, PartialEq, PartialOrd)]
        struct Key(char);
        pub fn run(a: u8, b: u8) -> i64 {
            let wide = char::from_u32(a as u32 * 0x1B0 + b as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
            let kind = match char::from(b) { '\0' | QUOTE => 1, '\x01'..'\x03' => 2, 'ÿ'..=char::MAX => 3, ..='\x07' => 4, _ => 5 };
            let digit = char::from_digit(b as u32 * 5, 36).map_or(0, u64::from);
            kind + 10 * wide.len_utf8() as i64 + 100 * wide.len_utf16() as i64 + 1000 * wide as i64 + digit as i64
                + (Key(a as char) > Key::default()) as i64 + wide.max(200 as char) as u8 as i64 + ('\u{2}'..='é').contains(&wide) as i64
                + 'Z'.to_digit(36 + (a == 3) as u32).unwrap_or(77) as i64
        }
    }

    strings_are_passed_on_and_compared {
        const ODD: &str = "odd";
        fn name(n: u8) -> Result<&'static str, &'static str> {
            match n { 0 => Ok(""), 255 => Err("full"), _ if n % 2 == 1 => Ok("\x6fdd"), _ => Ok(r"even") }
        }
        pub fn run(a: u8, b: u8) -> i64 {
            let mut count = 0;
            let kind = match name(a).expect({ count += 10; ODD }) { ODD => 1, "even" => 2, _ => 3 };
            kind + count + 100 * (name(a) == name(b)) as i64 + 1000 * (name(b).unwrap_or_default() == "") as i64
        }
    }

    ranges_are_values {
        use core::ops::{Range, RangeInclusive};
        const LETTERS: RangeInclusive<u8> = 2..=128;
        fn after(field: &Range<i8>, length: i8) -> Range<i8> { field.end..field.end + length }
        pub fn run(a: u8, b: u8) -> i64 {
            let mut field = after(&(-128..a as i8), (b / 2) as i8);
            field.start = field.start.min(1);
            let closed = RangeInclusive::new(a, b);
            let tests = [field.contains(&1), field.contains(&4), field.is_empty(), field == Range::default(), LETTERS.contains(&a),
                closed.is_empty(), closed.clone() == (1..=2), (a..b).is_empty()];
            let mut sum = field.len() as i64 + (i8::MIN..b as i8).len() as i64 + *closed.end() as i64 - *LETTERS.start() as i64;
            for test in tests { sum = sum * 2 + test as i64 }
            sum
        }
    }

    a_trait_of_the_module_is_chosen_by_type {
        trait Add { type Unit; fn zero() -> Self; fn size(&self) -> Self::Unit; fn grow(&mut self, by: u8); }
        struct Line(u8);
        struct Square(u8);
        impl Add for Line {
            type Unit = u8;
            fn zero() -> Self { Line(1) }
            fn size(&self) -> Self::Unit { self.0 }
            fn grow(&mut self, by: u8) { self.0 += by }
        }
        impl Square { fn size(&self) -> u16 { self.0 as u16 * self.0 as u16 } }
        impl Add for Square {
            type Unit = u16;
            fn zero() -> Self { Square(2) }
            fn size(&self) -> u16 { self.size() / 2 }
            fn grow(&mut self, by: u8) { self.0 |= by }
        }
        pub fn run(a: u8, b: u8) -> i64 {
            let (mut line, mut square) = (Line::zero(), Square::zero());
            line.grow(a);
            Square::grow(&mut square, b);
            line.size() as i64 + 1000 * square.size() as i64
        }
    }

    a_pattern_lends_the_parts_of_a_place {
        #[derive(Clone, Copy)]
        enum State { Idle, Counting(u8, Option<u8>), Paired { low: u8, rest: (u8, [u8; 2]) } }
        struct Single(u8);
        impl State {
            fn step(&mut self, by: u8) -> u8 {
                match self {
                    State::Idle => *self = State::Counting(by, Some(1)),
                    State::Counting(n, extra) if *n < 9 => {
                        let before = *n + { *n += 1; 0 };
                        if let Some(more) = extra { *more += before; if by == 7 { return *more } }
                        while *n < 4 { *n += 2 }
                        if by == 1 { extra.take(); }
                    }
                    State::Counting(..) => {}
                    State::Paired { rest: (high, cells), low } => {
                        core::mem::swap(low, high);
                        for cell in cells.iter_mut() { *cell ^= *low }
                    }
                }
                0
            }
            fn sum(self) -> i64 {
                match self {
                    State::Idle => 0,
                    State::Counting(n, extra) => n as i64 * 1000 + extra.unwrap_or(99) as i64,
                    State::Paired { low, rest } => low as i64 * 70_000 + rest.0 as i64 * 300 + rest.1[1] as i64,
                }
            }
        }
        pub fn run(a: u8, b: u8) -> i64 {
            let mut states = [State::Idle, State::Counting(a, Some(b)), State::Paired { low: a, rest: (b, [1, 2]) }];
            let mut sum = 0;
            for state in &mut states { sum += state.step(b) as i64 }
            if let State::Counting(n, _) = &mut states[a as usize % 2] { *n /= 2 }
            match states[0] { State::Counting(copy, Some(ref mut more)) => *more = copy, _ => {} }
            let mut pair = (Single(a), Some(b));
            let (Single(first), second) = &mut pair;
            let Some(second) = second else { return -1 };
            (*first, *second) = (*second, *first - 1);
            sum + states[0].sum() + 3 * states[1].sum() + 7 * states[2].sum() + pair.0.0 as i64 - 2 * pair.1.unwrap() as i64
        }
    }

    an_iterator_runs_as_its_loop {
        pub fn run(a: u8, b: u8) -> i64 {
            let cells = [a, 3, b, 0];
            let sum: u8 = cells.iter().sum();
            let wide = cells.iter().copied().map(u32::from).filter(|&n| n != 0).product::<u32>();
            // Each stops before it divides by zero, unless `a` is 0.
            let tests = cells.iter().any(|&n| 6 / n == 2) as i64 + 2 * cells.into_iter().map(|n| 6 / n).all(|n| n != 2) as i64;
            let at = cells.iter().filter(|n| **n != 3).position(|n| *n == b).unwrap() + (0..5).filter(|n| *n < a).count();
            let found = (1..=4u8).rev().enumerate().find(|&(at, n)| at > 0 && n % 2 == a % 2).map_or(0, |it| it.1);
            let mut digits = cells.iter().rev().fold(0, |all, &n| all * 7 + n as i64);
            for n in (0..4).map(|n| n * 2).filter(|n| *n != b) { digits = digits * 2 + n as i64 }
            sum as i64 + wide as i64 + 10 * tests + 100 * at as i64 + 1000 * found as i64 + 10_000 * digits
        }
    }

    arrays_are_mapped_copied_and_reversed {
        pub fn run(a: u8, b: u8) -> i64 {
            let mut cells = [0; 3];
            cells.copy_from_slice(&[b, 5, a]);
            cells.reverse();
            // The whole array is mapped first, so this panics if `b` is 255.
            for cell in cells.map(|cell| cell + 1) { return cell as i64 * 1000 + cells[1] as i64 }
            0
        }
    }

    a_duration_carries_its_nanoseconds {
        use core::time::Duration;
        pub fn run(a: u8, b: u8) -> i64 {
            let (long, short) = (Duration::new(u64::MAX - b as u64, a as u32 * 16_000_000), Duration::from_millis(b as u64 * 700));
            let mut rest = Duration::from_micros(a as u64 * 900_001) + Duration::from_nanos(1_999_999_999);
            rest -= short;
            let tests = [long.checked_add(short).is_some(), long.saturating_add(rest) == Duration::MAX, short.is_zero(), short < rest,
                short.saturating_sub(rest) == Duration::ZERO, Duration::from_secs(a as u64).checked_sub(short) > Some(Duration::default())];
            let mut sum = (rest.as_nanos() + rest.as_micros() + long.as_millis() % 1024) as i64 + rest.as_secs() as i64
                + (rest.subsec_nanos() + rest.subsec_micros() + long.subsec_millis()) as i64;
            for test in tests { sum = sum * 2 + test as i64 }
            sum
        }
    }
}
