//! Video files, which ffmpeg encodes.

use std::ffi::OsString;
use std::io::{ErrorKind, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::render::{Picture, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VideoFormat {
    Mp4,
    WebM,
}

#[derive(Debug, thiserror::Error)]
pub enum VideoError {
    #[error(
        "a video needs ffmpeg, which is not on the path. Install it (Debian and Ubuntu: apt install ffmpeg; macOS: brew install ffmpeg), \
         or name a .gif, a .png or a folder"
    )]
    NoFfmpeg,
    #[error("ffmpeg failed: {0}")]
    Failed(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

pub struct VideoWriter {
    ffmpeg: Child,
    /// What ffmpeg prints. A pipe could fill up, and stop it.
    messages: std::fs::File,
}

impl VideoFormat {
    pub const NAMED: [(&str, Self); 2] = [("mp4", Self::Mp4), ("webm", Self::WebM)];

    fn arguments(self) -> &'static str {
        match self {
            Self::Mp4 => "-c:v libx264 -crf 18 -movflags +faststart -f mp4",
            Self::WebM => "-c:v libvpx-vp9 -crf 28 -b:v 0 -cpu-used 4 -row-mt 1 -f webm",
        }
    }
}

impl VideoWriter {
    /// Whether every player can show a video of this size. Those that halve the colours' resolution need even sides.
    pub fn suits_all_players(size: Size) -> bool {
        size.width.is_multiple_of(2) && size.height.is_multiple_of(2)
    }

    /// Starts ffmpeg, which writes over `file`.
    pub fn start(
        file: &Path,
        format: VideoFormat,
        size: Size,
        rate: u16,
    ) -> Result<Self, VideoError> {
        let pixels = if Self::suits_all_players(size) { "yuv420p" } else { "yuv444p" };
        let arguments = format!(
            "-loglevel error -y -f rawvideo -pixel_format rgba -video_size {size} -framerate {rate} -i pipe:0 \
             -vf scale=out_color_matrix=bt709 -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -pix_fmt {pixels} {}",
            format.arguments()
        );
        // With this prefix, no name can be taken for an option or an address.
        let mut target = OsString::from("file:");
        target.push(file);
        let messages = tempfile::tempfile()?;
        let mut command = Command::new("ffmpeg");
        command
            .args(arguments.split_whitespace())
            .arg(target)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(messages.try_clone()?);
        let ffmpeg = command.spawn().map_err(|error| {
            if error.kind() == ErrorKind::NotFound { VideoError::NoFfmpeg } else { error.into() }
        })?;
        Ok(Self { ffmpeg, messages })
    }

    pub fn add(&mut self, picture: &Picture) -> Result<(), VideoError> {
        let written = self.ffmpeg.stdin.as_mut().map_or(Ok(()), |input| input.write_all(picture));
        // If ffmpeg has stopped, its own message says more than the broken pipe.
        written.or_else(|error| self.finish().and(Err(error.into())))
    }

    /// Waits for ffmpeg to end the file.
    pub fn finish(&mut self) -> Result<(), VideoError> {
        let status = self.ffmpeg.wait()?;
        let mut messages = Vec::new();
        self.messages.rewind()?;
        self.messages.read_to_end(&mut messages)?;
        let first_line = String::from_utf8_lossy(&messages)
            .lines()
            .next()
            .map_or_else(|| status.to_string(), str::to_owned);
        if status.success() { Ok(()) } else { Err(VideoError::Failed(first_line)) }
    }
}

impl Drop for VideoWriter {
    fn drop(&mut self) {
        self.ffmpeg.kill().and_then(|()| self.ffmpeg.wait()).ok();
    }
}
