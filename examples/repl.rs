//! A read-eval-print loop: `cargo run --example repl`. It also runs piped input, and then fails if any entry did.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use stlc::{Context, Error, ErrorKind, Term, Verdict};

const HELP: &str = "\
TERM            normalize a term, such as (λx. x) true or (|x| x)(true)
DECLARATIONS    add them, such as use prelude; or let id = |x| x;
:type TERM      its type
:whnf TERM      its weak head normal form
:eta TERM       its η-long normal form
:equiv A, B     whether two terms give the same answer for all arguments
:load FILE      add the declarations of a file
:help           this text
:quit           leave, as does Ctrl-D
An entry goes on in the next line while a bracket is open.";

/// What to print, or what went wrong.
type Reply = Result<String, String>;

#[derive(Default)]
struct Session {
    context: Context,
    /// The lines of an entry that is not complete yet.
    pending: String,
}

impl Session {
    /// Takes one line, and answers if that completes an entry.
    fn line(&mut self, line: &str) -> Option<Reply> {
        self.pending += line;
        self.pending.push('\n');
        (!has_open_bracket(&self.pending)).then(|| self.finish())
    }

    fn finish(&mut self) -> Reply {
        let entry = std::mem::take(&mut self.pending);
        let entry = entry.trim().trim_start_matches('\u{feff}');
        let (command, rest) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
        // An answer is spelled as the question was.
        let show = |term: Term| if entry.contains(['λ', '\\']) { format!("{term:#}") } else { term.to_string() };
        let outcome = match command {
            ":help" => Ok(HELP.to_owned()),
            ":type" => self.context.parse(rest).map(|term| term.ty().to_string()),
            ":whnf" => self.context.parse(rest).and_then(|term| term.weak_head()).map(show),
            ":eta" => self.context.parse(rest).and_then(|term| term.eta_long()).map(show),
            ":load" => self.context.load_file(rest.trim().trim_matches('"')).map(|()| String::new()),
            ":equiv" => return self.equivalence(rest),
            _ if command.starts_with(':') => return Err(format!("error: unknown command `{command}`; try `:help`")),
            _ => self
                .program(entry)
                .map(|term| term.map_or_else(String::new, |term| format!("{} : {}", show(term.clone()), term.ty()))),
        };
        outcome.map_err(|error| error.report())
    }

    /// Adds the declarations, and gives the normal form of the final term if there is one.
    fn program(&mut self, text: &str) -> Result<Option<Term>, Error> {
        let normal = match self.context.parse(text) {
            Ok(term) => Some(term.normalize()?),
            // Perhaps the term is all that is missing. If it is not, loading fails too.
            Err(error) if error.kind() == ErrorKind::Syntax => None,
            Err(error) => return Err(error),
        };
        self.context.load(text).map(|()| normal)
    }

    fn equivalence(&self, text: &str) -> Reply {
        // Parameters have commas too, so the right one is the first that comes after a whole term.
        let is_whole = |left: &str| !self.context.parse(left).is_err_and(|error| error.kind() == ErrorKind::Syntax);
        let Some((comma, _)) = text.match_indices(',').find(|&(comma, _)| is_whole(&text[..comma])) else {
            return Err("error: `:equiv` takes two terms, with a comma between them".to_owned());
        };
        let verdict = self
            .context
            .parse(&text[..comma])
            .and_then(|left| left.equivalent(&self.context.parse(&text[comma + 1..])?));
        Ok(match verdict.map_err(|error| error.report())? {
            Verdict::Equal => "equal".to_owned(),
            Verdict::Different(difference) => format!("different: {difference}"),
            _ => "unknown".to_owned(),
        })
    }
}

fn has_open_bracket(text: &str) -> bool {
    let code = || text.lines().flat_map(|line| line.split("//").next()?.split("--").next());
    let count = |brackets: [char; 2]| code().map(|line| line.matches(brackets).count()).sum::<usize>();
    !text.trim_start().starts_with(":load") && count(['(', '{']) > count([')', '}'])
}

/// Prints the reply, and returns whether it is a success.
fn print(reply: &Reply) -> io::Result<bool> {
    match reply {
        Ok(answer) if answer.is_empty() => {}
        Ok(answer) => writeln!(io::stdout(), "{answer}")?,
        Err(report) => writeln!(io::stderr(), "{report}")?,
    }
    Ok(reply.is_ok())
}

fn piped(mut session: Session) -> io::Result<bool> {
    let mut all_succeeded = true;
    for line in io::read_to_string(io::stdin())?.lines().take_while(|line| line.trim() != ":quit") {
        all_succeeded &= session.line(line).as_ref().map_or(Ok(true), print)?;
    }
    Ok(print(&session.finish())? && all_succeeded)
}

fn interactive(mut session: Session) -> io::Result<bool> {
    let mut editor = DefaultEditor::new().map_err(io::Error::other)?;
    let history = std::env::home_dir().unwrap_or_default().join(".stlc_history");
    // There is no history the first time, and the loop works without one.
    drop(editor.load_history(&history));
    println!("stlc {}. Type :help for the commands.", env!("CARGO_PKG_VERSION"));
    loop {
        match editor.readline(if session.pending.is_empty() { "λ> " } else { " | " }) {
            Ok(line) if line.trim() != ":quit" => {
                drop(editor.add_history_entry(&line).and_then(|_| editor.append_history(&history)));
                session.line(&line).as_ref().map(print).transpose()?;
            }
            Err(ReadlineError::Interrupted) => session.pending.clear(),
            Ok(_) | Err(ReadlineError::Eof) => return Ok(true),
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}

fn main() -> ExitCode {
    let run = if io::stdin().is_terminal() { interactive } else { piped };
    let succeeded = run(Session::default()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        false
    });
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
