//! The swap is the C in this folder. This crate puts it into one archive with the C interface.

use phenomxhm_capi as _;
