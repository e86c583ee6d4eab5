//! What a cell displays.

use super::Warning;
use super::value::Value;

/// The forms that a caller wants. The others are not computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formats {
    pub text: bool,
    pub latex: bool,
    pub json: bool,
    pub pictures: bool,
}

impl Formats {
    const NONE: Formats = Formats { text: false, latex: false, json: false, pictures: false };
    pub const TEXT: Formats = Formats { text: true, ..Formats::NONE };
    /// With text, which stands in where there is no LaTeX.
    pub const LATEX: Formats = Formats { latex: true, ..Formats::TEXT };
    pub const JSON: Formats = Formats { json: true, ..Formats::NONE };
    pub const NOTEBOOK: Formats = Formats { pictures: true, ..Formats::LATEX };
    pub const ALL: Formats = Formats { json: true, ..Formats::NOTEBOOK };
}

/// What a running cell sends out.
#[derive(Clone, Debug)]
pub enum Event {
    Output(Output),
    Warning(Warning),
}

/// One displayed value, in each of its forms.
#[derive(Clone, Debug, Default)]
pub struct Output {
    text: String,
    latex: String,
    json: String,
    svg: Option<String>,
    png: Option<Vec<u8>>,
    picture_size: Option<(u32, u32)>,
}

impl Output {
    pub(super) fn of(value: &Value, formats: Formats) -> Output {
        let mut output = Output::default();
        if formats.text || formats.latex {
            let one_item =
                if matches!(value, Value::Expression(_)) { "" } else { ", and an index such as G[7] one item" };
            let whole = format!("This is cut: show(…, all=true) gives all of it{one_item}.");
            let (text, formulas) = value.document().written(formats.text, formats.latex, &whole);
            output.text = text;
            output.latex = formulas.iter().map(|formula| format!("$${formula}$$")).collect::<Vec<_>>().join("\n");
        }
        if formats.json {
            output.json = super::json::json(value);
        }
        if let Some(picture) = value.as_object().filter(|_| formats.pictures).and_then(|object| object.picture()) {
            (output.svg, output.png) = (Some(picture.svg()), Some(picture.png()));
            output.picture_size = Some((picture.width, picture.height));
            output.latex.clear();
        }
        output
    }

    /// Plain text for a terminal. A plain expression can be pasted back as input.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// One or more `$$…$$` blocks. Empty for a picture, and for what is plain text by nature, such as help.
    pub fn latex(&self) -> &str {
        &self.latex
    }

    /// One JSON object on one line, never truncated.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// The SVG source, if this is a picture.
    pub fn svg(&self) -> Option<&str> {
        self.svg.as_deref()
    }

    /// The bytes of a PNG file, if this is a picture.
    pub fn png(&self) -> Option<&[u8]> {
        self.png.as_deref()
    }

    /// Width and height in CSS pixels. The PNG may have more pixels than that.
    pub(crate) fn picture_size(&self) -> Option<(u32, u32)> {
        self.picture_size
    }
}
