//! The names of the traits that tell one series of AWX products from another of the same source.
//!
//! Workspaces store these names and their values, so neither may ever change.

/// The product type code of the top-level header. Types that are not listed go without, and so
/// form one series.
pub const PRODUCT_TYPE: &str = "product_type";

/// An image's channel code. FY-4 images go without, because their source holds the wavelength.
pub const CHANNEL: &str = "channel";

/// The product code of a polar-orbiter image.
pub const POLAR_PRODUCT: &str = "polar_product";

/// The red, green and blue channel codes of a colour image, as in `1,2,4`.
pub const RGB_CHANNELS: &str = "rgb_channels";

/// The element code of a grid or a discrete field. Of two codes for one element, it is the lower.
pub const ELEMENT: &str = "element";

/// The code of the period that a grid is a mean or a total of.
pub const PERIOD_CODE: &str = "period_code";

/// A channel that only a name gives, written as file names write it, such as `IR1`.
pub const NAMED_CHANNEL: &str = "named_channel";

/// Which of FY-4's two channels at 3.7 µm it is, as file names write it: `C007` or `C008`.
pub const TWIN_CHANNEL: &str = "twin_channel";

/// Which FY-4 it is, as in `FY4A`, where the source holds a wavelength in place of the letter.
pub const SATELLITE: &str = "satellite";
