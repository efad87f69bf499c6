//! What JavaScript calls. It writes a question into one buffer, and then reads the answer from there.

#![expect(unsafe_code, reason = "an export needs its own name, and no other symbol starts with `picky_`")]

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes the buffer so long, and says where it is.
#[unsafe(no_mangle)]
extern "C" fn picky_buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the question with its answer, and gives the length of that.
#[unsafe(no_mangle)]
extern "C" fn picky_answer() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = crate::answer(buffer).to_string().into_bytes();
        buffer.len()
    })
}
