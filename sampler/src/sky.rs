//! From a place in the sky and a time to the antenna factors and the arrival time in a detector.

use std::f64::consts::TAU;

/// In a frame that is fixed to the Earth.
pub type Vector = [f64; 3];

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Greenwich mean sidereal time. bilby's is linear within each GPS second, and steps by up to 3e-9 rad
/// between them, so we start from its value at each whole second.
pub struct Clock {
    pub first_second: f64,
    /// In rad.
    pub angles: Vec<f64>,
}

impl Clock {
    /// The Earth's rotation in rad/s: a century has 3,155,760,000 s, and 8,640,184.8 more sidereal ones.
    const RATE: f64 = TAU / 86400.0 * (1.0 + 8_640_184.812_866 / 3_155_760_000.0);

    /// NaN beyond the table.
    pub fn angle(&self, time: f64) -> f64 {
        let second = time.floor() - self.first_second;
        let start = self.angles.get(second as usize).filter(|_| second >= 0.0);
        start.map_or(f64::NAN, |start| start + Self::RATE * (time - time.floor()))
    }
}

pub struct Site {
    /// The strain is this tensor contracted with the wave's.
    pub tensor: [Vector; 3],
    /// In light seconds.
    pub position: Vector,
    /// The GPS time at which its data start.
    pub start: f64,
    /// If given, the antenna factors are those of this time.
    pub fixed_time: Option<f64>,
}

/// Right ascension and declination, in rad.
#[derive(Clone, Copy)]
pub struct Place {
    pub ra: f64,
    pub dec: f64,
}

impl Place {
    /// From polar angles about the baseline of two detectors, whose frame has these `axes`.
    pub fn about_baseline(axes: &[Vector; 3], zenith: f64, azimuth: f64, sidereal: f64) -> Self {
        let own = [zenith.sin() * azimuth.cos(), zenith.sin() * azimuth.sin(), zenith.cos()];
        let [x, y, z] = [0, 1, 2].map(|k| dot(own, axes.map(|axis| axis[k])));
        Self { ra: y.atan2(x) + sidereal, dec: z.atan2(x.hypot(y)) }
    }

    /// The unit vectors to the source, and to the west and the north of it in the sky.
    pub fn frame(self, sidereal: f64) -> [Vector; 3] {
        let ((sin, cos), (up, out)) = ((self.ra - sidereal).sin_cos(), self.dec.sin_cos());
        [[out * cos, out * sin, up], [sin, -cos, 0.0], [-up * cos, -up * sin, out]]
    }
}

/// How much later than the Earth's centre a wave from this [`Place::frame`] reaches `position`, in s.
pub fn delay(position: Vector, [towards, ..]: [Vector; 3]) -> f64 {
    -dot(position, towards)
}

impl Site {
    /// F₊ and F× for a wave from this [`Place::frame`], with the polarization angle `psi`.
    pub fn antenna(&self, [_, west, north]: [Vector; 3], psi: f64) -> (f64, f64) {
        let contract = |a: Vector, b: Vector| dot(a, self.tensor.map(|row| dot(row, b)));
        let (plus, cross) = (
            contract(west, west) - contract(north, north),
            contract(west, north) + contract(north, west),
        );
        let (sin, cos) = (2.0 * psi).sin_cos();
        (plus * cos + cross * sin, cross * cos - plus * sin)
    }
}
