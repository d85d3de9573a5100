use stlc::stlc;

fn main() {
    let _ = stlc!(|count| cuont + 1);
    let _ = stlc!(True);
}
