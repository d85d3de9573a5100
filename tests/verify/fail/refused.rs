#[stlc::verify]
pub mod refused {
    pub fn length(text: &str) -> usize {
        text.len()
    }

    pub fn last(cells: [u8; 4]) -> Option<u8> {
        cells.iter().copied().last()
    }

    pub fn count(state: &mut Result<u8, u8>) {
        match state {
            Ok(count) | Err(count) => *count = 0,
        }
    }

    pub fn outside(n: u8) -> u8 {
        crate::helper(n)
    }

    // Its callee has the error.
    pub fn caller() -> u8 {
        outside(1)
    }

    pub fn factorial(n: u8) -> u8 {
        if n == 0 { 1 } else { factorial(n - 1).wrapping_mul(n) }
    }

    #[cfg(not(test))]
    pub fn conditional() {}
}

fn helper(n: u8) -> u8 {
    n
}

fn main() {
    refused::length("the module is still there");
}
