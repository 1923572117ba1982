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

.proc game_handler
        sep #$20
        .a8
        pha
        lda #0
        sta f:$E0C047           ; the frame's and the quarter second's
        sta f:$E0C032           ; the scan line's and the second's
        pla
        rti
        .a16
.endproc

.proc tool_calling_task
        .dword 0
ticks:  .word 1
        .word $A55A
        php
        rep #$30
        lda #1
        sta f:CODE_LONG + ticks
        lda f:$E100FF           ; the busy flag
        and #$FF
        bne busy
        pha
        pha
        ldx #$1C04              ; GetPort
        jsl $E10000
        pla
        pla
busy:   plp
        rtl
.endproc
