.proc start_application
        rep #$30
        ENTER_ALIGNED application_main
        pea 0                   ; QuitGS's parameter block: a count of none
        tsx
        inx
        pea 0
        phx
        pea $2029
        jsl $E100B0
        brk
.endproc

.proc disable_interrupts
        php
        php
        sei
        pla
        sta r12
        rts
.endproc

.proc restore_interrupts
        lda r12
        and #$04
        bne masked
        cli
masked: rts
.endproc

.proc call_with_page
        phb
        phd
        phk
        per back - 1
        sep #$20
        lda r13
        pha
        rep #$20
        lda r12
        dec a
        pha
        lda r15
        xba
        pha
        plb
        plb
        lda r14
        tcd
        rtl
back:   rep #$30
        pld
        plb
        sta r12
        rts
.endproc

; A GS/OS call by the stack: r12 is its number and r14:r13 its parameter block.
.proc call_gsos
        pei (r14)
        pei (r13)
        pei (r12)
        jsl $E100B0
        sta r12
        rts
.endproc
