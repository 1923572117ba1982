; The scan converter's second half, which inks the runs between crossings.

FILLING_START       = 0
FILLING_COLUMN_STEP = 4
FILLING_ROW_STEP    = 6
FILLING_ORIGIN      = 8
FILLING_LEFT        = 10
FILLING_RIGHT       = 12
FILLING_IS_DOUBLED  = 14
FILLING_INSIDE      = 16
FILLING_PHASE       = 18
FILLING_PATTERN     = 20

.macro TO_DOTS
        lsr a
        lsr a
        lsr a
.endmacro

.proc fill_runs
row     = r12                   ; in the table
filling = r13
rows    = r14
row_bytes = r15
bits    = r2                    ; with r3, the surface's row
row_end = r0
winding = r11
inside  = t0
start   = t1
end     = t2
pattern = t3
mask    = t4
phase   = t5
column_step = t6
        ldx filling
        lda a:FILLING_START,x
        sta bits
        lda a:FILLING_START + 2,x
        sta bits + 2
        lda a:FILLING_INSIDE,x
        sta inside
        lda a:FILLING_PHASE,x
        sta phase
        lda a:FILLING_COLUMN_STEP,x
        sta column_step
one_row:
        lda (row)
        beq next_row
        clc
        adc row
        sta row_end
        lda phase
        and #7
        asl a
        adc filling
        tax
        lda a:FILLING_PATTERN,x
        sta pattern
        stz winding
        ldx row
outside:
        inx
        inx
        lda a:0,x
        lsr a
        sta start
        bra wind
within: inx
        inx
        lda a:0,x
        lsr a
wind:   tay
        lda winding
        dec a
        bcc :+
        inc a
        inc a
:       sta winding
        and inside
        beq ends
        cpx row_end
        bne within
next_row:
        inc phase
        lda row
        clc
        adc row_bytes
        sta row
        ldx filling
        lda bits
        clc
        adc a:FILLING_ROW_STEP,x
        sta bits
        dec rows
        bne one_row
        rts
ends:   phx
        jsr run
        plx
        cpx row_end
        bne outside
        bra next_row

; From `start` to Y, which are in eighths.
run:    tya
        clc
        adc #3
        TO_DOTS
        sta end
        lda start
        clc
        adc #3
        TO_DOTS
        cmp end
        bne :+
        tya
        clc
        adc start
        ror a
        TO_DOTS
        sta end
        inc end
:       ldx filling
        ldy a:FILLING_IS_DOUBLED,x
        beq :+
        asl a
        asl end
:       cmp a:FILLING_LEFT,x
        bcs :+
        lda a:FILLING_LEFT,x
:       sta start
        lda a:FILLING_RIGHT,x
        cmp end
        bcc :+
        lda end
:       sec
        sbc start
        beq :+
        bcs :++
:       rts
:       sta end                 ; the width, for now
        lda start
        sbc a:FILLING_ORIGIN,x
        tay
        and #7
        tax
        clc
        adc end
        sta end                 ; dots from the first byte's start
        lda f:CODE_LONG + from_bit,x
        sta mask
        tya
        TO_DOTS
        ldx column_step
        dex
        beq :++
        tax
        beq :++
        lda #0
        clc
:       adc column_step
        dex
        bne :-
:       tay
        ldx end
        cpx #8 + 1
        bcc last
        sep #$20
        lda [bits],y
        eor pattern
        and mask
        eor [bits],y
        sta [bits],y
        rep #$21
        stx mask
        txa
        dec a
        TO_DOTS
        dec a                   ; whole bytes between the first and the last
        tax
        beq to_last
        lda column_step
        dec a
        beq side_by_side
apart:  tya
        clc
        adc column_step
        tay
        sep #$20
        lda pattern
        sta [bits],y
        rep #$20
        dex
        bne apart
to_last:
        tya
        clc
        adc column_step
        tay
        lda mask
        dec a
        and #7
        inc a
        tax
        lda #$FF
        sta mask
last:   sep #$20
        lda f:CODE_LONG + from_bit,x
        .a8
        eor #$FF
        .a16
        and mask
        sta mask
        lda [bits],y
        eor pattern
        and mask
        eor [bits],y
        sta [bits],y
        rep #$20
        rts

side_by_side:
        txa
        lsr a
        tax
        lda pattern
        bcc :+
        iny                     ; one byte on its own
        sep #$20
        sta [bits],y
        rep #$20
        cpx #0
        beq to_last
:       iny
        sta [bits],y
        iny
        dex
        bne :-
        bra to_last

from_bit:
        .byte $FF, $7F, $3F, $1F, $0F, $07, $03, $01, $00
.endproc

; extern "C" fn(start: Far, bytes: u16) -> u16. There is at least one word.
.proc sum_words
        ldy r14
        lda #0
        dey
        dey
:       eor [r12],y
        cmp #$8000
        rol a
        dey
        dey
        cpy #$FFFE
        bne :-
        sta r12
        rts
.endproc
