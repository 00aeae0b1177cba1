//! `laguerre batch`.

mod request;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;

use laguerre::Cause;

use crate::commands::question::QuestionArgs;
use crate::files;
use crate::outcome::{Exit, Outcome};

/// The longest line, in bytes.
const LONGEST_LINE: u64 = 1 << 30;

/// Answer JSON Lines, one report a line, each as soon as it is ready
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre generate voronoi --count 100 | laguerre batch
  echo '{\"command\": \"build\", \"float\": true, \"lonlat\": [[0, 0], [90, 0], [0, 90]]}' | laguerre batch

A line is a tessellation. It may also hold: id (echoed), within, exact, partial, time_limit, method,
center, verify, certificate (true to get the proof), and command (check, build or audit), with float,
areas, map, map_error and radius_column. The flags are the defaults for check.
A bad line gets an error line, and the exit code is 0 all the same.")]
pub struct Args {
    /// The requests, or - for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    question: QuestionArgs,
}

pub fn run(args: &Args) -> Outcome {
    let unreadable = |cause: io::Error| files::blame(&args.file)(cause.into());
    let source: Box<dyn Read> = match files::is_standard(&args.file) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(&args.file).map_err(unreadable)?),
    };
    let (mut input, mut out) = (BufReader::with_capacity(1 << 16, source), io::stdout().lock());
    let mut line = Vec::new();
    for number in 1.. {
        line.clear();
        let length =
            input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).map_err(unreadable)?;
        if length == 0 {
            break;
        }
        if number == 1 && is_wide(&line) {
            return Err(unreadable(io::Error::other(
                "this is UTF-16 or UTF-32, and JSON Lines must be UTF-8",
            )));
        }
        let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
        let answer = if length as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
            input.skip_until(b'\n').map_err(unreadable)?;
            request::refusal(None, number, Cause::PastLimit.error("it is longer than 1 GiB"))
        } else if text.is_empty() {
            continue;
        } else {
            request::answer(number, text, args.question)
        };
        match out.write_all(&answer?).and_then(|()| out.flush()) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => break,
            Err(cause) => return Err(files::cannot("write", "standard output", &cause)),
            Ok(()) => {}
        }
    }
    Ok(Exit::Yes)
}

/// Whether a stream starts with a byte-order mark or a brace of more than one byte.
fn is_wide(start: &[u8]) -> bool {
    matches!(
        start,
        [0xff, 0xfe, _, _, ..]
            | [0xfe, 0xff, 0, ..]
            | [0, 0, 0xfe, 0xff, ..]
            | [b'{', 0, _, 0, ..]
            | [0, b'{', 0, ..]
    ) && start.contains(&0)
}
