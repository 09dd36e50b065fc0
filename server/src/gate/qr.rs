//! The QR code of a ticket, for a page or a printer to draw.

use std::fmt::Write;

use qrcode::{Color, EcLevel, QrCode};

/// The light border that readers need, in modules.
const QUIET_ZONE: usize = 4;

/// A square of dark and light modules, with its border.
#[derive(Clone, Debug, Default)]
pub struct Qr {
    rows: Vec<Vec<bool>>,
}

impl Qr {
    /// It is empty if no code can hold that much.
    pub(super) fn of(text: &str) -> Self {
        let Ok(code) = QrCode::with_error_correction_level(text, EcLevel::M) else { return Self::default() };
        let side = code.width() + 2 * QUIET_ZONE;
        let mut rows = vec![vec![false; side]; side];
        for (at, color) in code.to_colors().into_iter().enumerate() {
            rows[QUIET_ZONE + at / code.width()][QUIET_ZONE + at % code.width()] = color == Color::Dark;
        }
        Self { rows }
    }

    /// How many modules wide and high it is.
    pub fn side(&self) -> usize {
        self.rows.len()
    }

    /// Whether each module is dark, from the top left.
    pub(super) fn rows(&self) -> &[Vec<bool>] {
        &self.rows
    }

    /// An SVG path that fills the dark modules, each one unit wide.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for (y, row) in self.rows.iter().enumerate() {
            let mut x = 0;
            for run in row.chunk_by(|one, next| one == next) {
                if run[0] {
                    let _ = write!(path, "M{x},{y}h{0}v1h-{0}z", run.len());
                }
                x += run.len();
            }
        }
        path
    }
}
