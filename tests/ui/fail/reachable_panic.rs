stlc::stlc! {
    fn per_seat(total: u32, seats: u32) -> u32 { total / seats }
    fn level(score: u8) -> u8 { match score { 0..=49 => 0, 50..=100 => 1, _ => unreachable!("a score is a percentage") } }

    assert_total!(per_seat);
    assert!(|score| level(score) <= 1);
    assert_total!(|n| n * 2);
}

fn main() {}
