; Printing a picture of the screen keeps a line of it on the stack.
RUST_STACK_BYTES = 2560

.proc start
        DEVICE_DRIVER "SILENTYPE", silentype_call
.endproc
