//! Reads a long list of lists on all threads.
//!
//! Each thread starts where an item seems to, and its piece counts only if the piece before ends
//! just there. So strings and comments cannot mislead it, and whatever fails is left to the caller,
//! who reads on in order and finds the error.

use rayon::prelude::*;

use super::Cursor;
use super::cursor::word;
use crate::error::Result;
use crate::limits::MAX_NESTING;

/// The bytes of a piece.
const PIECE: usize = 1 << 18;

impl<'a> Cursor<'a> {
    /// Reads items from here on into pieces, for as long as that goes well, and hands those over in
    /// order. It gives the number of items, and stops at the start of the next. The last item of the
    /// list is always left.
    pub(crate) fn run_ahead<P: Default + Send>(
        &mut self,
        read: impl Fn(&mut Self, &mut P) -> Result<()> + Sync,
        mut keep: impl FnMut(P) -> Result<()>,
    ) -> Result<usize> {
        let mut count = 0;
        // A short list is not worth a wide wave.
        for wave in 0.. {
            let width = (1 << wave.min(8)).min(8 * rayon::current_num_threads());
            let mut starts = vec![*self];
            while let Some(next) =
                starts[starts.len() - 1].likely_item().filter(|_| starts.len() <= width)
            {
                starts.push(next);
            }
            let pieces: Vec<_> =
                starts.par_windows(2).map(|it| it[0].piece(it[1], &read)).collect();
            let planned = pieces.len();
            let mut kept = 0;
            for ((piece, length), end) in pieces.into_iter().map_while(|it| it).zip(&starts[1..]) {
                keep(piece)?;
                (*self, count, kept) = (*end, count + length, kept + 1);
            }
            if kept == 0 || kept < planned {
                break;
            }
        }
        Ok(count)
    }

    /// The first `[` after a `]` and a comma, about one piece on.
    fn likely_item(self) -> Option<Self> {
        let window = self.rest().get(PIECE..)?;
        let window = &window[..window.len().min(PIECE)];
        let start = memchr::memchr_iter(b']', window).find_map(|end| {
            let next = window[end + 1..].trim_ascii_start().strip_prefix(b",")?.trim_ascii_start();
            next.starts_with(b"[").then(|| window.len() - next.len())
        });
        Some(Self { at: self.at + PIECE + start?, ..self })
    }

    /// The items up to `end` and their number, if another starts just there.
    fn piece<P: Default>(
        mut self,
        end: Self,
        read: impl Fn(&mut Self, &mut P) -> Result<()>,
    ) -> Option<(P, usize)> {
        let (mut piece, mut count) = (P::default(), 0);
        while self.at < end.at {
            read(&mut self, &mut piece).ok()?;
            self.eat(b',').then_some(())?;
            (self.peek()? == b'[').then_some(())?;
            count += 1;
        }
        (self.at == end.at).then_some((piece, count))
    }

    /// Like [`Self::list`], for a list that may be long. `read` and `keep` are those of
    /// [`Self::run_ahead`], and `item` reads what is left. Both of those may change `state`.
    pub(crate) fn long_list<S, P: Default + Send>(
        &mut self,
        state: &mut S,
        read: impl Fn(&mut Self, &mut P) -> Result<()> + Sync,
        mut keep: impl FnMut(&mut S, P) -> Result<()>,
        mut item: impl FnMut(&mut S, &mut Self, usize) -> Result<()>,
    ) -> Result<usize> {
        self.open(b'[', "a list")?;
        let (start, mut length, mut tried) = (self.at, 0, false);
        while self.next_item(b']', length == 0)? {
            if !tried && self.at - start > PIECE {
                tried = true;
                length += self.run_ahead(&read, |piece| keep(state, piece))?;
            }
            item(state, self, length)?;
            length += 1;
        }
        Ok(length)
    }

    /// Passes a list of bare numbers with at most a space before each, if `take` accepts them all. If
    /// not, it stays where it is. This is the quick way through the rows of a long list.
    #[inline]
    pub(crate) fn plain_row(&mut self, mut take: impl FnMut(&'a str) -> Option<()>) -> Option<()> {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        (*bytes.get(at)? == b'[' && self.depth < MAX_NESTING).then_some(())?;
        loop {
            let start = at + 1 + usize::from(*bytes.get(at + 1)? == b' ');
            matches!(bytes.get(start)?, b'-' | b'0'..=b'9').then_some(())?;
            at = start + 1 + word(&bytes[start + 1..]);
            take(&self.text[start..at])?;
            match bytes.get(at)? {
                b',' => {}
                b']' => break,
                _ => return None,
            }
        }
        self.at = at + 1;
        Some(())
    }

    /// The same for a row of just `N` numbers.
    #[inline]
    pub(crate) fn plain_tuple<T: Copy + Default, const N: usize>(
        &mut self,
        read: impl Fn(&str) -> Option<T>,
    ) -> Option<[T; N]> {
        let (mut values, mut ahead) = ([T::default(); N], *self);
        let mut slots = values.iter_mut();
        ahead.plain_row(|text| slots.next().zip(read(text)).map(|(slot, value)| *slot = value))?;
        slots.next().is_none().then(|| *self = ahead)?;
        Some(values)
    }

    /// Like [`Self::skip`], for a value that may be a long list.
    pub(crate) fn skip_long(&mut self) -> Result<usize> {
        if self.peek() != Some(b'[') {
            return self.skip();
        }
        let skip = |cursor: &mut Self, (): &mut ()| {
            cursor.plain_row(|_| Some(())).map_or_else(|| cursor.skip().map(drop), Ok)
        };
        self.long_list(&mut (), skip, |(), ()| Ok(()), |state, cursor, _| skip(cursor, state))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first number of each item, and how many items were read in pieces.
    fn firsts(text: &str) -> Result<(Vec<String>, usize)> {
        let first = |cursor: &mut Cursor, all: &mut Vec<String>| {
            all.push(cursor.first_item().unwrap().scalar()?.into_owned());
            cursor.skip().map(drop)
        };
        let keep = |state: &mut (Vec<_>, usize), piece: Vec<_>| {
            state.1 += piece.len();
            state.0.extend(piece);
            Ok(())
        };
        let mut state = Default::default();
        Cursor::new(text)
            .long_list(&mut state, first, keep, |state, cursor, _| first(cursor, &mut state.0))?;
        Ok(state)
    }

    #[test]
    fn pieces_give_the_items_in_order_whatever_looks_like_their_start() {
        let numbers: Vec<_> = (0..200_000).map(|it| it.to_string()).collect();
        for (tail, in_pieces) in
            [("", true), (",\"],[7],[8\"", false), (",[[1],[2]]", false), ("/*],[9*/", false)]
        {
            let items: Vec<_> = numbers.iter().map(|it| format!("[{it}{tail}]")).collect();
            let text = format!("[{}], [[5],[6]]{}", items.join(" ,\n"), " ".repeat(PIECE));
            let (found, ahead) = firsts(&text).unwrap();
            assert!(found == numbers && (ahead > 100_000 || !in_pieces), "{tail}");
        }
    }

    #[test]
    fn an_error_far_on_has_its_own_place() {
        let text = format!("[{}[1 2],\n{}[0]]", "[0],\n".repeat(300_000), "[0],\n".repeat(300_000));
        assert_eq!(firsts(&text).unwrap_err(), Cursor::new(&text).skip().unwrap_err());
    }
}
