use stlc::stlc;

fn main() {
    let _ = stlc!(|x| x, true);
    let _ = stlc!(true;);
    let _ = stlc!(|f, c| f if c { 1 } else { 2 });
}
