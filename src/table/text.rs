//! Turns the bytes of a text file, however it was saved, into a string.
//! The generator compiles this file too, so it uses nothing else of the crate.

use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The largest input file, and the largest workbook once unpacked.
pub(crate) const MAX_BYTES: u64 = 256 << 20;

/// Reads everything, unless there is more than an input file may hold.
pub fn read_limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(io::Error::other(format!("larger than the limit of {} MiB", MAX_BYTES >> 20)));
    }
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16 or a legacy code page, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    // Joining files leaves marks in the middle, and DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}').replace('\u{feff}', "");
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // chardetng does not detect UTF-16. In ours, mostly ASCII, every other byte is zero.
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) > start.len() / 4 {
        UTF_16LE
    } else if zeros(0) > start.len() / 4 {
        UTF_16BE
    } else if let Err(error) = std::str::from_utf8(bytes) {
        let telling = &bytes[error.valid_up_to().saturating_sub(64)..];
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&telling[..telling.len().min(1 << 16)], telling.len() <= 1 << 16);
        detector.guess(None, Utf8Detection::Deny)
    } else {
        UTF_8
    }
}
