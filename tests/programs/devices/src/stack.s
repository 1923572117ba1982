; The bytes of a step are on the stack.
RUST_STACK_BYTES = 15000
