; Every way into the driver.

RUST_STACK_BYTES = 2560

; The head of a new-style driver (Technical Note 35). X is four times the call's number.
.proc start
        .word 0, 17
        phx
        cpx #4 * 8              ; PrClosePage and PrPixelMap do the long work
        beq long_work
        cpx #4 * 14
        beq long_work
        ENTER driver_call
        bra finish
long_work:
        ENTER_ALIGNED driver_call
finish: tay
        pla
        lsr a
        lsr a
        tax
        lda f:CODE_LONG + input_bytes,x
        and #$FF
        jmp leave_tool
input_bytes:
        .byte 4, 4, 4, 4, 0, 8, 4, 8, 4, 12, 0, 0, 2, 0, 10, 0, 4
.endproc

; Drops A bytes of inputs from under two return addresses, and returns the error in Y.
.proc leave_tool
        pha
        tsc
        sec
        adc 1,s
        inc a
        tax
        pla
.repeat 3, word
        lda 5 - 2 * word,s
        sta f:5 - 2 * word,x
.endrepeat
        txs
        tya
        cmp #1
        rtl
.endproc

; QuickDraw's first nine bottlenecks, five bytes apart.
.proc bottleneck_entries
.repeat 9, number
        ldx #4 * number
        bra enter
.endrepeat
enter:  ENTER bottleneck
        cmp #1
        rtl
.endproc

.macro LEAVE_CALLBACK input_bytes
        lda 2,s
        sta 2 + input_bytes,s
        lda 1,s
        sta 1 + input_bytes,s
        tsc
        clc
        adc #input_bytes
        tcs
        rtl
.endmacro

.proc dialog_filter_entry
        ENTER dialog_filter
        sta 16,s
        LEAVE_CALLBACK 12
.endproc

.proc dialog_rule_entry
        ENTER dialog_rule
        LEAVE_CALLBACK 6
.endproc
