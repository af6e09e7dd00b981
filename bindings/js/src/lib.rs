//! The WebAssembly module's exports. `lib/module.js` is their only caller.
//!
//! Text goes in and out through two buffers that are kept, so the usual call allocates nothing.
//! A request is a value and then its options. A refusal is JSON, and has its length negated.

#![cfg_attr(all(target_family = "wasm", not(feature = "full")), no_std)]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;

use bookland_bindings::{self as calls, Refusal, option, parse};
use spin::mutex::SpinMutex;

/// The standard library's way to report a panic would be a tenth of the small module.
#[cfg(all(target_family = "wasm", not(feature = "full")))]
mod runtime {
    #[global_allocator]
    static ALLOCATOR: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

    #[panic_handler]
    fn trap(_: &core::panic::PanicInfo<'_>) -> ! {
        core::arch::wasm32::unreachable()
    }
}

static BUFFERS: SpinMutex<(Vec<u8>, String)> = SpinMutex::new((Vec::new(), String::new()));

/// Where to write a request of up to so many bytes.
#[unsafe(no_mangle)]
extern "C" fn room(bytes: usize) -> *mut u8 {
    let (request, _) = &mut *BUFFERS.lock();
    request.resize(bytes, 0);
    request.as_mut_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn answer() -> *const u8 {
    BUFFERS.lock().1.as_ptr()
}

/// `work` is given the value, the options, and the text to write its answer to.
#[inline]
fn call(
    [value, options]: [usize; 2],
    work: impl FnOnce(&str, &str, &mut String) -> Result<(), Refusal>,
) -> isize {
    let (request, out) = &mut *BUFFERS.lock();
    out.clear();
    let request = request.get(..value + options).and_then(|it| str::from_utf8(it).ok());
    let (value, options) = request.and_then(|it| it.split_at_checked(value)).unwrap_or_default();
    match work(value, options, out) {
        Ok(()) => out.len() as isize,
        Err(refusal) => {
            *out = refusal.json();
            -(out.len() as isize)
        }
    }
}

macro_rules! exports {
    ($($(#[$meta:meta])* $name:ident($value:pat, $options:pat, $out:ident) $work:block)*) => {$(
        $(#[$meta])*
        #[unsafe(no_mangle)]
        extern "C" fn $name(value: usize, options: usize) -> isize {
            call([value, options], |$value, $options, $out| {
                $work;
                Ok(())
            })
        }
    )*};
}

exports! {
    diagnose(text, kind, out) { *out = calls::json(&calls::diagnose(text, option(kind)?)) }
    is_valid(text, kind, out) { out.extend(calls::is_valid(text, option(kind)?).then_some('1')) }
    hyphenate(text, _, out) { calls::hyphenate(text, |it| out.push_str(it))? }
    convert(text, form, out) { *out = calls::convert(text, parse(form)?)? }
    parts(text, scheme, out) { *out = calls::parts(text, parse(scheme)?)? }
    #[cfg(feature = "full")]
    load_ranges(xml, _, out) {
        let message = (!xml.is_empty()).then(|| bookland_id::ranges::RangeMessage::from_xml(xml));
        out.push_str(calls::use_ranges(message.transpose().map_err(Refusal::new)?)?)
    }
    #[cfg(feature = "full")]
    barcode(value, options, out) {
        let options = serde_json::from_str::<[String; 5]>(options).map_err(Refusal::new)?;
        let (svg, notes) = calls::barcode::draw(value, bookland_barcode::Format::Svg, &options)?;
        let pair = (String::from_utf8_lossy(&svg), notes);
        *out = serde_json::to_string(&pair).map_err(Refusal::new)?
    }
}
