; A hash can interrupt a hash.
RUST_STACK_BYTES = 4096

.proc through_assembly
        jsr from_assembly
        rts
.endproc

.proc interrupt_handler
        rep #$30
        pha
        phx
        ENTER on_interrupt
        plx
        pla
        rti
.endproc
