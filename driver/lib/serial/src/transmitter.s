; The transmit interrupt. It runs for every byte, so its state is in its own operands.

; Entered by a jump from the ROM, in either mode, with V set for a BRK. It keeps to 8 bits, which
; work in both modes. Nothing here changes V, so a byte that is due goes before that is looked at.
.proc transmit_interrupt
        sep #$20
        .a8
        pha
::transmit_status := * + 1
        lda f:$E0C039
::transmit_mask := * + 1
        and #0                  ; the transmitter-empty bit, while there is something to send
        beq not_ours
send:
::transmit_next := * + 1
        lda f:0
::transmit_data := * + 1
        sta f:$E0C03B           ; or a jump to transmit_clearing
sent:   lda f:CODE_LONG + ::transmit_next
        inc a
        sta f:CODE_LONG + ::transmit_next
        beq next_page
compare:
::transmit_end_low := * + 1
        cmp #0
        beq maybe_finished
; An idle transmitter takes two bytes at once.
::transmit_again:
::transmit_status_again := * + 1
        lda f:$E0C039
        and #$04
        bne send
; In emulation mode an RTI stays in its own bank, so it has to be one in bank 0. Every ROM has that
; opcode beside the interrupt entry that led here.
::transmit_done:
        pla
        bvs pass_on
        jml $00C072

next_page:
        lda f:CODE_LONG + ::transmit_next + 1
        inc a
        sta f:CODE_LONG + ::transmit_next + 1
        lda #0
        bra compare

maybe_finished:
        lda f:CODE_LONG + ::transmit_next + 1
::transmit_end_high := * + 1
        eor #0
        bne ::transmit_again
; The byte just written must not raise an interrupt that nobody would claim.
        sta f:CODE_LONG + ::transmit_mask
        lda #1                  ; write register 1: no interrupts
::transmit_command_1 := * + 1
        sta f:$E0C039
        lda #0
::transmit_command_2 := * + 1
        sta f:$E0C039
        lda #$28                ; reset a pending transmit interrupt
::transmit_command_3 := * + 1
        sta f:$E0C039
; MAME's processor forgets an interrupt that was waiting behind this one, and no byte follows to
; remind it. The clock would stop for good, so a frame's interrupt is passed on.
        lda 2,s
        and #$04                ; interrupts were masked
        bne ::transmit_done
        lda f:$E0C046
        and #$08
        bne not_ours
        bra ::transmit_done

; For a chip whose interrupt outlasts the writing of a byte, as KEGS's does.
::transmit_clearing:
        pha
        lda #$28
::transmit_command_4 := * + 1
        sta f:$E0C039
        pla
::transmit_data_again := * + 1
        sta f:$E0C03B
        bra sent

not_ours:
        pla
pass_on:
::transmit_next_handler := * + 1
        jml $000000

; The system spends three bytes' time on each frame's interrupt. This runs in the middle of it.
::transmit_frame_hook:
        jsr transmit_if_due
::transmit_next_frame_handler := * + 1
        jml $000000
.endproc

; Goes through the handler as an interrupt would, with registers of any size.
.proc transmit_if_due
        phk
        per done
        php
        sep #$24
        .a8
        clv
        pha
        lda f:CODE_LONG + transmit_mask
        bne :+
        jmp transmit_done
:       jmp transmit_again
done:   rts
.endproc

.proc transmit_on_frame
        jmp transmit_frame_hook
.endproc

.proc transmit_set_next_frame_handler
        lda r12
        sta f:CODE_LONG + transmit_next_frame_handler
        lda r12 + 1
        sta f:CODE_LONG + transmit_next_frame_handler + 1
        rts
.endproc

.proc transmit_prepare
        lda r14
        sta f:CODE_LONG + transmit_next_handler
        lda r14 + 1
        sta f:CODE_LONG + transmit_next_handler + 1
        lda r12
        sta f:CODE_LONG + transmit_status
        sta f:CODE_LONG + transmit_status_again
        sta f:CODE_LONG + transmit_command_1
        sta f:CODE_LONG + transmit_command_2
        sta f:CODE_LONG + transmit_command_3
        sta f:CODE_LONG + transmit_command_4
        inc a
        inc a
        sta f:CODE_LONG + transmit_data_again
        sta f:CODE_LONG + transmit_data
        lda f:CODE_LONG + transmit_data_again + 1
        sta f:CODE_LONG + transmit_data + 1
        lda f:CODE_LONG + transmit_data_again - 1
        sta f:CODE_LONG + transmit_data - 1
        rts
.endproc

.proc transmit_clear_each_time
        sep #$20
        .a8
        lda #$5C                ; jml
        sta f:CODE_LONG + transmit_data - 1
        phk
        pla
        sta f:CODE_LONG + transmit_data + 2
        rep #$20
        .a16
        lda #.loword(transmit_clearing)
        sta f:CODE_LONG + transmit_data
        rts
.endproc

.proc transmit_set_span
        lda r12
        sta f:CODE_LONG + transmit_next
        cmp r14
        sep #$20
        .a8
        beq :+
        lda #$04
        bra :++
:       lda #0
:       sta f:CODE_LONG + transmit_mask
        lda r13
        sta f:CODE_LONG + transmit_next + 2
        lda r14
        sta f:CODE_LONG + transmit_end_low
        lda r14 + 1
        sta f:CODE_LONG + transmit_end_high
        rep #$20
        rts
.endproc

.proc transmit_poll
        lda f:CODE_LONG + transmit_mask
        and #$04
        sta r12
        beq :+
        jmp transmit_if_due
:       rts
.endproc
