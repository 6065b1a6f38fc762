//! The few shapes that the charts are made of.
//!
//! A chart has a background of its own, since an image cannot tell the theme of the page around it.

pub(super) const WIDTH: f64 = 720.0;
/// Blue and orange, which the common kinds of colour blindness keep apart.
pub(super) const OURS: &str = "#1565c0";
pub(super) const PEER: &str = "#c2610a";
const INK: &str = "#24292f";
const GRID: &str = "#d5d9de";
const PAPER: &str = "#fbfbfc";

/// From the top left corner.
pub(super) type Position = (f64, f64);

/// How a text looks, and which part of it is at its position.
#[derive(Clone, Copy)]
pub(super) enum Style {
    Start,
    Middle,
    End,
    Heading,
    /// Centred, and read from the bottom up.
    Upright,
}

pub(super) struct Svg(String);

impl Svg {
    pub fn new(title: &str, height: f64) -> Self {
        let mut svg = Self(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" fill="{INK}">
<title>{}</title>
<rect width="100%" height="100%" rx="8" fill="{PAPER}"/>
"#,
            escape(title)
        ));
        svg.text((20.0, 26.0), Style::Heading, title);
        svg
    }

    pub fn text(&mut self, (x, y): Position, style: Style, text: &str) {
        let (rotation, attributes) = match style {
            Style::Start => (0, r#"text-anchor="start""#),
            Style::Middle => (0, r#"text-anchor="middle""#),
            Style::End => (0, r#"text-anchor="end""#),
            Style::Heading => (0, r#"font-weight="bold""#),
            Style::Upright => (-90, r#"text-anchor="middle""#),
        };
        let (place, text) = (format!("translate({x:.1} {y:.1}) rotate({rotation})"), escape(text));
        self.add(&format!(r#"<text transform="{place}" dy=".35em" {attributes}>{text}</text>"#));
    }

    pub fn bar(&mut self, (x, y): Position, width: f64, height: f64, colour: &str) {
        let size = format!(r#"width="{width:.1}" height="{height:.1}""#);
        self.add(&format!(r#"<rect x="{x:.1}" y="{y:.1}" {size} fill="{colour}"/>"#));
    }

    pub fn grid_line(&mut self, from: Position, to: Position) {
        self.line(&[from, to], GRID, 1);
    }

    /// A line with a dot at each of its points.
    pub fn series(&mut self, points: &[Position], colour: &str) {
        self.line(points, colour, 2);
        for (x, y) in points {
            self.add(&format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="4" fill="{colour}"/>"#));
        }
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }

    fn line(&mut self, points: &[Position], colour: &str, width: u8) {
        let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let stroke = format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#);
        self.add(&format!(r#"<polyline points="{}" {stroke}/>"#, points.join(" ")));
    }

    fn add(&mut self, element: &str) {
        self.0.extend([element, "\n"]);
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
