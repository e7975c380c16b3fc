//! Unpacks the containers that files come in: tar, zip, and the streams in [`compression`].
//!
//! [`walk`] opens a container and visits what it holds, which may be another container. Anything
//! else is a plain file, and goes to [`bulletin`], unless it is a member that is plainly not a
//! product. Each product is given to the sink as soon as it is decoded, together with any damage
//! that was found in the containers round it.

mod compression;
mod tar_members;
mod unix_compress;
mod zip_members;

use std::io::Read;
use std::rc::Rc;

use compression::Compressor;
use encoding_rs::GB18030;

use super::decoders::Decoded;
use super::{
    Companions, DecodeContext, DecodeError, ErrorKind, Found, PassedOver, Reader, Result, Sink,
    bulletin, samples, sifting, stop_if, text_transfer,
};
use crate::scene::{Product, Span, Warning};
use crate::{limits, text};

/// Whether some bytes begin with a container.
pub fn recognises(bytes: &[u8]) -> bool {
    Compressor::of(bytes).is_some()
        || zip_members::recognises(bytes)
        || tar_members::recognises(bytes)
}

/// The first bytes that a compressed file unpacks to. None if it is not one, or is damaged.
pub fn unpacked_start(mut packed: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut stream = Compressor::of(packed)?
        .decoder(&mut packed)
        .take(length as u64);
    let mut start = Vec::new();
    stream.read_to_end(&mut start).ok()?;
    Some(start)
}

/// Gives `sink` every product in a file, or at least one error. `file` is the file's name.
pub fn walk(context: &DecodeContext, bytes: &[u8], file: &str, sink: &mut Sink<'_>) -> PassedOver {
    let mut walk = Walk {
        file,
        sink,
        emitted: 0,
        is_stopped: false,
        damage: Vec::new(),
        passed_over: PassedOver::default(),
    };
    let reader = context.open("File", bytes);
    let first_byte = reader.ahead(1);
    walk.visit(reader, Nesting::default());
    if walk.emitted > 0 {
        return walk.passed_over;
    }
    let message = if walk.passed_over.is_empty() {
        "the archive holds no files".to_owned()
    } else {
        let names = walk.passed_over.names();
        format!("the archive holds no products, only {names}")
    };
    walk.emit(None, 0, Err(DecodeError::unsupported(first_byte, message)));
    PassedOver::default()
}

/// The state of a walk through one file.
struct Walk<'s, 'k> {
    file: &'s str,
    sink: &'s mut Sink<'k>,
    /// How many products and errors the sink has been given.
    emitted: usize,
    /// The sink wants no more, or the limit on products has been passed.
    is_stopped: bool,
    /// The damage found in the containers that the walk is inside, outermost first.
    damage: Vec<Warning>,
    passed_over: PassedOver,
}

/// Where some bytes lie among the containers of the file.
#[derive(Clone, Copy, Default)]
struct Nesting<'a> {
    /// The innermost member of a tar or zip archive that holds them.
    member: Option<Member<'a>>,
    /// How many containers hold them.
    depth: usize,
}

impl Nesting<'_> {
    /// The path of a member of the archive that lies here.
    fn path_of(&self, name: &str) -> String {
        match self.member {
            Some(outer) => format!("{}/{name}", outer.name),
            None => name.to_owned(),
        }
    }
}

/// A file in a tar or zip archive.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    /// Its path in the archive, after the path of any member that holds that archive.
    pub name: &'a str,
    pub bytes: &'a [u8],
    pub companions: &'a Companions,
}

impl Walk<'_, '_> {
    /// Emits the products in a container or a plain file, and then any error that ended it.
    fn visit(&mut self, reader: Reader<'_>, nesting: Nesting<'_>) {
        if let Err(error) = self.visit_by_signature(reader, nesting)
            && !self.is_stopped
        {
            self.emit(nesting.member, 0, Err(error));
        }
    }

    fn visit_by_signature(&mut self, reader: Reader<'_>, nesting: Nesting<'_>) -> Result<()> {
        reader.check_depth(nesting.depth, "envelopes")?;
        let bytes = reader.rest();
        if let Some(compressor) = Compressor::of(bytes) {
            self.visit_compressed(compressor, reader, nesting)
        } else if zip_members::recognises(bytes) {
            self.visit_zip(reader, nesting)
        } else if tar_members::recognises(bytes) {
            self.visit_tar(reader, nesting)
        } else {
            self.visit_plain(reader, nesting.member);
            Ok(())
        }
    }

    fn visit_plain(&mut self, reader: Reader<'_>, member: Option<Member<'_>>) {
        let bytes = reader.rest();
        let mut index = 0;
        bulletin::read_all(reader, &mut |result| {
            self.emit(member, index, text_transfer::blame(result, bytes));
            index += 1;
            stop_if(self.is_stopped)
        });
    }

    /// Unpacks the streams that follow one another, and visits them as one file.
    fn visit_compressed(
        &mut self,
        compressor: &Compressor,
        mut reader: Reader<'_>,
        nesting: Nesting<'_>,
    ) -> Result<()> {
        let name = compressor.name;
        let context = reader.context;
        let outer_damage_count = self.damage.len();

        let mut unpacked = Vec::new();
        while (compressor.recognises)(reader.rest()) {
            let mut after_stream = reader.rest();
            let damage = context.unpack(
                name,
                compressor.decoder(&mut after_stream),
                &mut unpacked,
                limits::FILE_BYTES,
                reader.ahead(2),
            )?;
            let mut packed_length = reader.len() - after_stream.len();
            if let Some(damage) = damage {
                self.damage.push(damage);
                // The end of a damaged stream is not known, so it takes all that is left.
                packed_length = reader.len();
            }
            reader.data(format_args!("{name} stream"), packed_length);
        }
        if reader.rest().iter().any(|&byte| byte != 0) {
            let message = format!("{} bytes after the {name} stream are ignored", reader.len());
            let warning = Warning::new(reader.ahead(usize::MAX), message);
            self.damage.push(warning);
        }

        let content = context.open(&format!("Unpacked {name} stream"), &unpacked);
        let depth = nesting.depth + 1;
        self.visit(content, Nesting { depth, ..nesting });
        self.damage.truncate(outer_damage_count);
        Ok(())
    }

    /// Visits a member of the archive that lies at `archive`, or passes it over.
    fn visit_member(
        &mut self,
        name: &str,
        mut content: Reader<'_>,
        companions: Companions,
        archive: Nesting<'_>,
    ) {
        if is_clutter(name) {
            return;
        }
        let name = archive.path_of(name);
        // What a damaged archive gives cannot be judged by its looks.
        if self.damage.is_empty() && sifting::is_foreign(&name, content.rest()) {
            content.data("Not a product", usize::MAX);
            self.passed_over.0.push(name);
            return;
        }
        let companions = Rc::new(companions);
        content.context.set_companions(Rc::clone(&companions));
        let nesting = Nesting {
            member: Some(Member {
                name: &name,
                bytes: content.rest(),
                companions: &companions,
            }),
            depth: archive.depth + 1,
        };
        self.visit(content, nesting);
    }

    /// Reports a member that could not be unpacked. A limit ends the whole archive instead.
    fn fail_member(&mut self, name: &str, error: DecodeError, archive: Nesting<'_>) -> Result<()> {
        if error.kind() == ErrorKind::TooLarge {
            return Err(error);
        }
        let member = Member {
            name: &archive.path_of(name),
            bytes: &[],
            companions: &Companions::default(),
        };
        self.emit(Some(member), 0, Err(error));
        Ok(())
    }

    /// Gives the sink a product or an error. `index` is its place in the file or member.
    fn emit(&mut self, member: Option<Member<'_>>, index: usize, result: Result<Decoded>) {
        let path = match member {
            Some(member) => format!("{}/{}", self.file, member.name),
            None => self.file.to_owned(),
        };
        self.emitted += 1;
        let is_past_limit = self.emitted > limits::PRODUCTS;
        let result = if is_past_limit {
            let limit = limits::PRODUCTS;
            let message = format!("the file is past the limit of {limit} products");
            Err(DecodeError::too_large(Span::default(), message))
        } else {
            match result {
                Ok(decoded) => Ok(self.complete(decoded, &path)),
                Err(error) => Err(self.root_cause(error)),
            }
        };
        let flow = (self.sink)(Found {
            member,
            index,
            result: result.map_err(|error| error.in_file(&path)),
        });
        self.is_stopped = flow.is_break() || is_past_limit;
    }

    /// Adds what a decoder cannot know: the damage to the containers, and what the file's name
    /// says.
    fn complete(&self, decoded: Decoded, path: &str) -> Product {
        let mut product = decoded.product;
        product.warnings.splice(..0, self.damage.iter().cloned());
        if samples::is_sample(path) {
            product.notices.push(samples::NOTICE.into());
        } else if let Some(note_file_name) = decoded.decoder.note_file_name {
            note_file_name(&mut product, path);
        }
        product
    }

    /// An error inside a damaged container probably follows from the damage, which is reported in
    /// its place.
    fn root_cause(&self, error: DecodeError) -> DecodeError {
        match self.damage.first() {
            Some(damage) => DecodeError::malformed(damage.span, damage.message.clone()),
            None => error,
        }
    }
}

/// A member's name. Archives seldom say how it is encoded, and Chinese Windows writes GBK.
fn decode_name(stored: &[u8]) -> String {
    if let Ok(name) = str::from_utf8(stored) {
        return name.to_owned();
    }
    if text::is_chinese(stored) {
        GB18030.decode(stored).0.into_owned()
    } else {
        text::decode(stored)
    }
}

/// Whether a member is one of the files that macOS adds to an archive unasked.
fn is_clutter(name: &str) -> bool {
    name.split('/')
        .any(|part| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._"))
}
