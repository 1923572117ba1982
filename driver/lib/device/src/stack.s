; extern "C" fn(top: u16, work: &mut &mut dyn FnMut()) -> u16: $FFFF after a panic.
.proc call_on_stack
        ldx r13
        tsc
        tay
        lda r12
        tcs
        ENTER_ALIGNED run_on_stack
        sta r12
        tya
        tcs
        rts
.endproc
