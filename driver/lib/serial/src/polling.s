; Sends a burst a few bytes at a time, with no interrupt of the chip's. It runs at every tick and in
; other programs' tool calls, so its state is in its own operands and it needs no direct page.

SCC = $E0C038

; Y: the most bytes to send. It waits for the transmitter only between bytes, and not for the last.
; Interrupts must be masked. Changes A, X and Y.
.proc send_polled
::polled_port := * + 1
        ldx #0
::polled_unsent := * + 1
        lda #0
        beq leave
        sep #$20
        .a8
        lda f:SCC,x
        and #$04                ; the transmitter is empty
        beq leave
        lda #15                 ; whoever sets the port up again changes the mark in this register
        sta f:SCC,x
        lda f:SCC,x
        cmp #$40
        beq send
        rep #$20
        .a16
        lda #0                  ; the rest must not go, even if the mark comes back
        sta f:CODE_LONG + ::polled_unsent
leave:  rep #$20
        rts
        .a8
send:
::polled_next := * + 1
        lda f:0
        sta f:SCC + 2,x
        rep #$20
        .a16
        lda f:CODE_LONG + ::polled_next
        inc a
        sta f:CODE_LONG + ::polled_next
        lda f:CODE_LONG + ::polled_unsent
        dec a
        sta f:CODE_LONG + ::polled_unsent
        beq done
        dey
        beq done
        sep #$20
        .a8
        lda f:SCC,x
        and #$04
        bne send
        cpy #1
        beq done
        lda #3                  ; a modem on the other port must not wait for its interrupt
        sta f:SCC + 1
        lda f:SCC + 1
        bne done
        phy
        ldy #400                ; a poll takes at least a microsecond, on any accelerator
wait:   lda f:SCC,x
        and #$04
        bne :+
        dey
        bne wait
:       ply
        cmp #0
        bne send
done:   bra leave
        .a16
.endproc

; For a heartbeat task, with interrupts masked. It sends what is left of the tick's share, of which
; a byte that went in a tool call has used half as much. Returns the unsent count in A and the flags.
.proc send_ticks_share
::polled_at_last_tick := * + 1
        lda #0
        sec
        sbc f:CODE_LONG + polled_unsent
        lsr a
        eor #$FFFF
        sec
::polled_share := * + 1
        adc #0
        beq done
        bmi done
        tay
        jsr send_polled
done:   lda f:CODE_LONG + polled_unsent
        sta f:CODE_LONG + ::polled_at_last_tick
        rts
.endproc

; extern "C" fn(bytes: Far, length: u16, port: u16), with interrupts masked
.proc polling_start
        lda r12
        sta f:CODE_LONG + polled_next
        lda r12 + 1
        sta f:CODE_LONG + polled_next + 1
        lda r15
        sta f:CODE_LONG + polled_port
        lda r14
        sta f:CODE_LONG + polled_unsent
        sta f:CODE_LONG + polled_at_last_tick
        rts
.endproc

; extern "C" fn(bytes: u16)
.proc polling_set_share
        lda r12
        sta f:CODE_LONG + polled_share
        rts
.endproc

; extern "C" fn(most: u16) -> u16, which is how many are left. With 0 it only counts them.
.proc polling_send
        ldy r12
        beq :+
        php
        sei
        jsr send_polled
        plp
:       lda f:CODE_LONG + polled_unsent
        sta r12
        rts
.endproc
