; monitor.lua watches these addresses.
IDLE_SIGNAL     = $E0C0A6
RENDERER_SIGNAL = $E0C0A8

.proc idle
        sta f:IDLE_SIGNAL
        rtl
.endproc

.proc cancelling_idle
        pea $0080
        ldx #$1513              ; PrSetError
        jsl $E10000
        jmp idle
.endproc

.proc font_renderer
        sta f:RENDERER_SIGNAL
next:   jml $000000
.endproc

; extern "C" fn(next: Far): where font_renderer goes on to.
.proc chain_font_renderer
        phb
        phk
        plb
        lda r12
        sta a:font_renderer + 5
        sep #$20
        lda r13
        sta a:font_renderer + 7
        rep #$20
        plb
        rts
.endproc
