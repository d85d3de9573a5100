//! Staging: a generic, higher-order program is specialized while the crate compiles, to straight-line Rust over the
//! caller's own type. `cargo run --example staging`

stlc::stlc! {
    use prelude;

    // A polynomial is the Church list of its coefficients, the lowest first. Horner's rule is a fold.
    let horner = |plus, times, origin, x| fold(|coefficient, rest| plus(coefficient, times(x, rest)), origin);

    /// `a + b·x + c·x²`. No list and no fold is left: only three calls each of `plus` and `times`.
    fn quadratic<T>(plus: T -> T -> T, times: T -> T -> T, origin: T, coefficients: (T, T, T), x: T) -> T {
        let (a, b, c) = coefficients;
        horner(plus, times, origin, x, cons(a, cons(b, cons(c, nil))))
    }

    /// `x⁸`, in three multiplications: each square is computed once, and used twice.
    fn eighth_power<T>(times: T -> T -> T) -> T -> T { three(W(times)) }
}

#[derive(Clone, Debug, PartialEq)]
struct Matrix([[u64; 2]; 2]);

fn product(Matrix(a): Matrix, Matrix(b): Matrix) -> Matrix {
    println!("  multiplying two matrices");
    Matrix([0, 1].map(|row| [0, 1].map(|column| a[row][0] * b[0][column] + a[row][1] * b[1][column])))
}

fn main() {
    println!("1 + 2x + 3x² at 0.5 is {}", quadratic(|a, b| a + b, |a, b| a * b, 0.0, (1.0, 2.0, 3.0), 0.5));

    // Over strings, the function spells out its own code.
    let (plus, times) = (|a, b| format!("({a} + {b})"), |a, b| format!("{a} * {b}"));
    let [origin, a, b, c, x] = ["0", "a", "b", "c", "x"].map(String::from);
    println!("The code that is left: {}", quadratic(plus, times, origin, (a, b, c), x));

    let fibonacci = eighth_power(product)(Matrix([[1, 1], [1, 0]]));
    println!("The eighth Fibonacci number is {}", fibonacci.0[0][1]);
}
