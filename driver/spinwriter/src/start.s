RUST_STACK_BYTES = 1024

.proc start
        DEVICE_DRIVER "SPINWRITER", spinwriter_call
.endproc
