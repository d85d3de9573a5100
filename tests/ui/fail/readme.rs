stlc::stlc! {
    pub enum Plan { Free, Team { seats: u8 } }

    // Each becomes a `const fn`, with no interpreter.
    pub fn quota(plan: Plan) -> u32 {
        match plan { Plan::Team { seats } if seats > 0 => u32::from(seats) * 500, _ => 100 }
    }
    pub fn fits(plan: Plan, used: u32, size: u32) -> bool { used + size <= quota(plan) }

    // Proved for every plan and every pair of numbers.
    assert!(|plan, used, size| !fits(Plan::Free, used, size) || fits(plan, used, size));
}

fn main() {}
