//! The two closure-based normalizers of `normalization-bench`, built by GHC from a copy of that repository.

use std::path::{Path, PathBuf};
use std::process::Command;

/// Calls the peer's own timer on one workload of one of its modules.
const DRIVER: &str = r#"
import Common (timed)
import Peer
import System.Environment (getArgs)

main :: IO ()
main = do
  [operation, workload, times] <- getArgs
  let (term, twin) = case workload of
        "numeral_5m" -> (n5M, n5Mb)
        "numeral_10m" -> (n10M, n10Mb)
        "tree_2m" -> (fullTree $$ n20, fullTree $$ n20b)
        "tree_8m" -> (fullTree $$ n22, fullTree $$ n22b)
        "threes" -> (power three 14, power (mul $$ three $$ three) 7)
        "successors" -> (n1M $$ VLam suc $$ n2, n1Mb $$ VLam suc $$ n2)
        "binders" -> (binders n1M, binders n1Mb)
        _ -> (bush $$ (suc (suc (suc n10))), bush $$ (suc (suc (suc n10b))))
      three = suc n2
      binders n = VLam (\s -> VLam (\z -> n $$ VLam (\x -> s $$ x $$ VLam id) $$ z))
      power n k = foldr1 (\a b -> mul $$ a $$ b) (replicate k n)
      bush = VLam (\n -> n $$ VLam (\t -> node $$ t $$ (node $$ t $$ t)) $$ leaf)
  if operation == "normalize"
    then timed "" (read times) (pure . force . quote0) term
    else timed "" (read times) (pure . conv0 term) twin
"#;

pub struct Ghc([PathBuf; 2]);

impl Ghc {
    /// `STLC_GHC_PEER` is the path of the copy.
    pub fn build() -> Option<Ghc> {
        let sources = PathBuf::from(std::env::var_os("STLC_GHC_PEER")?).join("haskell");
        Some(Ghc(["HOASCBV", "HOASCBN"].map(|module| {
            let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(module);
            std::fs::create_dir_all(&directory).unwrap();
            std::fs::write(directory.join("Driver.hs"), DRIVER.replace("Peer", module)).unwrap();
            let mut ghc = Command::new("ghc");
            ghc.args(["-O2", "-rtsopts", "-v0", "-outputdir", ".", "Driver.hs", "-o", "driver"])
                .arg(format!("-i{}", sources.display()));
            assert!(ghc.current_dir(&directory).status().unwrap().success());
            directory.join("driver")
        })))
    }

    /// The mean of so many runs in one process, for the faster of the two.
    pub fn seconds(&self, operation: &str, workload: &str, times: usize) -> f64 {
        let run = |driver: &PathBuf| -> f64 {
            let output =
                Command::new(driver).args([operation, workload, &times.to_string(), "+RTS", "-A1G"]).output().unwrap();
            let output = String::from_utf8(output.stdout).unwrap();
            assert!(!output.contains("False"), "{output}");
            output.rsplit(' ').next().unwrap().trim().trim_end_matches('s').parse().unwrap()
        };
        run(&self.0[0]).min(run(&self.0[1]))
    }
}
