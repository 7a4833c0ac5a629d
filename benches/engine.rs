//! Time and memory of the algebra along families of ideals: `cargo bench --bench engine [FILTER]`.
//!
//! Each script runs through the real binary, and must print the value that a theorem or a peer gives.
//! Memory is measured on Linux only.

mod process;

use std::process::ExitCode;

struct Case {
    name: String,
    script: String,
    expected: String,
}

/// The sizes of the reduced grevlex bases are msolve's.
fn basis(family: &str, n: usize, field: &str, size: usize) -> Case {
    let script = format!("print numColumns gens gb {family}({n}, {field})");
    Case { name: format!("gb {family}({n}, {field})"), script, expected: size.to_string() }
}

fn reduction_number(name: &str, ideal: &str, value: usize) -> Case {
    Case {
        name: format!("rednum {name}"),
        script: format!("print rednum({ideal})"),
        expected: value.to_string(),
    }
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    cases.extend(
        [(9, 143), (10, 272), (11, 537), (12, 1050)].map(|(n, size)| basis("katsura", n, "ZZ/32003", size)),
    );
    cases.extend([(6, 45), (7, 209), (8, 372)].map(|(n, size)| basis("cyclic", n, "ZZ/32003", size)));
    cases.extend([
        basis("katsura", 9, "QQ", 143),
        basis("katsura", 10, "QQ", 272),
        basis("cyclic", 7, "QQ", 209),
    ]);
    // The last variable separates the solutions, so a lex basis has one element for each variable.
    cases.extend([8, 10].map(|n| Case {
        name: format!("gb katsura({n}, ZZ/32003) in Lex"),
        script: format!(
            "I = katsura({n}, ZZ/32003); S = ZZ/32003[y_1..y_{n}, MonomialOrder => Lex]
            print numColumns gens gb (map(S, ring I, gens S)) I"
        ),
        expected: n.to_string(),
    }));
    // General quadrics are a complete intersection.
    let quadrics = |m: usize| format!("R = QQ[x_1..x_{}]; ideal apply({m}, k -> random(2, R))", m + 3);
    cases.extend([8, 10, 12].map(|m| reduction_number(&format!("of {m} quadrics"), &quadrics(m), m)));
    // A Segre product of two spaces of dimension n - 1 is Cohen-Macaulay, with an h-polynomial of degree n - 1.
    let minors = |n: usize| format!("R = QQ[x_1..x_{}]; minors(2, genericMatrix(R, {n}, {n}))", n * n);
    cases.extend(
        [4, 5].map(|n| reduction_number(&format!("of the 2-minors of a {n}x{n} matrix"), &minors(n), n - 1)),
    );
    cases
}

fn main() -> ExitCode {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    println!("{:42}{:>10}{:>8}{:>12}", "", "seconds", "MB", "2 threads");
    let mut status = ExitCode::SUCCESS;
    for case in cases().iter().filter(|case| case.name.contains(&filter)) {
        let [alone, shared] = ["1", "2"]
            .map(|threads| process::measure(&case.script, &["--threads", threads], folder.path(), 3));
        println!("{:42}{:10.3}{:8.0}{:12.3}", case.name, alone.seconds, alone.megabytes, shared.seconds);
        if alone.printed != case.expected || shared.printed != case.expected {
            println!("  expected {}, got {} and {}", case.expected, alone.printed, shared.printed);
            status = ExitCode::FAILURE;
        }
    }
    status
}
