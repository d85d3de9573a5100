use stlc::stlc;

stlc! {
    use "no/such/file.stlc";
    const USES_IT = something_from_the_file;
}

fn main() {}
