; The bytes of a step are on the stack.
RUST_STACK_BYTES = 15000

; extern "C" fn(top: u16, interrupts: u16), called with interrupts masked.
.proc wait_on_stack
        ldx r13
        tsc
        tay
        lda r12
        tcs
        cli
again:  wai
        dex
        bne again
        sei
        tya
        tcs
        rts
.endproc
