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

; A crossing is twice its x in eighths, and one more if it goes down.
.macro TO_DOTS
.repeat 4
        lsr a
.endrepeat
.endmacro

; Puts the pattern where `mask` is set, in the byte or the word at Y.
.macro PUT_MASKED
        lda [bits],y
        eor pattern
        and mask
        eor [bits],y
        sta [bits],y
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
phase   = t5                    ; twice the row's place in the pattern
crossing = t6
column_step = r4                ; these six are as the filling has them
row_step = r5
origin  = r6
left    = r7
right   = r8
is_doubled = r9
.repeat 6, n
        pei (r4 + 2 * n)
.endrepeat
        ldx filling
.repeat 6, n
        lda a:FILLING_COLUMN_STEP + 2 * n,x
        sta column_step + 2 * n
.endrepeat
        lda a:FILLING_START,x
        sta bits
        lda a:FILLING_START + 2,x
        sta bits + 2
        lda a:FILLING_INSIDE,x
        sta inside
        lda a:FILLING_PHASE,x
        asl a
        sta phase
        ldx row
one_row:
        lda a:0,x
        beq next_row
        clc
        adc row
        sta row_end
        lda phase
        and #14
        adc filling
        tay
        lda a:FILLING_PATTERN,y
        sta pattern
outside:
        lda a:2,x
        sta start
        eor a:4,x
        inx
        inx
        lsr a
        bcc nested
        cpx row_end
        beq next_row
        inx                     ; the next crossing goes the other way, and so ends the run
        inx
ends:   stx crossing
        jmp run
drawn:  ldx crossing
        cpx row_end
        bne outside
next_row:
        inc phase
        inc phase
        lda bits
        clc
        adc row_step
        sta bits
        lda row
        clc
        adc row_bytes
        sta row
        tax
        dec rows
        bne one_row
.repeat 6, n
        pla
        sta r9 - 2 * n
.endrepeat
        rts

nested: stz winding
wind:   lda a:0,x
        lsr a
        lda winding
        dec a
        bcc :+
        inc a
        inc a
:       sta winding
        and inside
        beq ends
        cpx row_end
        beq next_row
        inx
        inx
        bra wind

; It passes between the dots' centres, and gets the nearest.
thin:   lda start
        lsr a
        sta end
        lda a:0,x
        lsr a
        ldy inside
        bmi :+
        cmp end
        beq drawn               ; by the even-odd rule, two edges in one place cancel out
:       clc
        adc end
        TO_DOTS
        sta end
        inc end
        bra widen

; From `start` to the crossing at X.
run:    lda a:0,x
        clc
        adc #2 * 3
        TO_DOTS
        sta end
        lda start
        clc
        adc #2 * 3
        TO_DOTS
        cmp end
        beq thin
widen:  ldy is_doubled
        beq :+
        asl a
        asl end
:       cmp left
        bcs :+
        lda left
:       sta start
        lda end
        cmp right
        bcc :+
        lda right
:       clc
        sbc start
        bcc done
        sta end                 ; one less than the width, for now
        lda start
        sbc origin
        tay
        and #7
        tax
        sec
        adc end
        sta end                 ; dots from the first byte's start
        lda f:CODE_LONG + from_bit,x
        sta mask
        tya
        lsr a
        lsr a
        lsr a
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
        bcs several
last:   sep #$20
        lda f:CODE_LONG + before_bit - 1,x
        and mask
        sta mask
        PUT_MASKED
        rep #$20
done:   jmp drawn

several:
        lda column_step
        dec a
        bne first
        cpx #16 + 1
        bcs first
        lda f:CODE_LONG + before_bit - 9 - 1,x
        eor mask
        and #$FF00
        eor mask
        sta mask
        PUT_MASKED
        jmp drawn

first:  sep #$20
        PUT_MASKED
        rep #$20
        txa
        dec a
        lsr a
        lsr a
        lsr a
        dec a                   ; whole bytes between the first and the last
        beq to_last
        ldx column_step
        dex
        beq side_by_side
        tax
column: tya
        clc
        adc column_step
        tay
        sep #$20
        lda pattern
        sta [bits],y
        rep #$20
        dex
        bne column
to_last:
        tya
        clc
        adc column_step
        tay
        lda #$FF
        sta mask
        lda end
        dec a
        and #7
        inc a
        tax
        bra last

side_by_side:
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
        .byte $FF, $7F, $3F, $1F, $0F, $07, $03, $01
before_bit:
        .byte $80, $C0, $E0, $F0, $F8, $FC, $FE, $FF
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
