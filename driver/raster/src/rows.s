; Loops over whole rows.

AREA_START  = 0
AREA_BYTES  = 4
AREA_ROWS   = 6
AREA_STRIDE = 8

; Leaves the area's start in r3:r2, its count of rows in t0 and the area itself in X.
.proc open_area
        ldx r12
        lda a:AREA_START,x
        sta r2
        lda a:AREA_START + 2,x
        sta r3
        lda a:AREA_ROWS,x
        sta t0
        rts
.endproc

.proc fill_area
        jsr open_area
row:    ldy a:AREA_BYTES,x
        lda r13
words:
.repeat 4
        dey
        dey
        sta [r2],y
.endrepeat
        bne words
        lda r2
        clc
        adc a:AREA_STRIDE,x
        sta r2
        bcc :+
        inc r3
:       dec t0
        bne row
        rts
.endproc

.proc gather_column
        jsr open_area
        ldy #0
row:    sep #$21
        lda [r2]
        sta [r13],y
        rep #$20
        lda r2
        sbc a:AREA_STRIDE,x
        sta r2
        bcs :+
        dec r3
:       iny
        cpy t0
        bne row
        rts
.endproc

; Most words of a band equal the one before, and then so do their dots.
.proc tone
source  = r2
table   = r14
first_mask = t0
second_mask = t1
last_word = t2
last_dots = t3
end     = t4
twice   = t5
        ldy r12
.repeat 2, half
        lda a:0 + 2 * half,y
        sta source + 2 * half
        lda a:8 + 2 * half,y
        sta table + 2 * half
        lda a:14 + 2 * half,y
        sta first_mask + 2 * half
.endrepeat
        lda a:12,y
        asl a
        sta end
        ldx a:4,y
        phb
        lda a:5,y
        pha
        plb
        plb
        ldy #0
        lda [source]
        bra look_up

; Four words at a time, while they stay the same.
run:    lda last_word
.repeat 4
        cmp [source],y
        bne broken
        iny
        iny
.endrepeat
        lda twice
        sta a:0,x
        sta a:2,x
.repeat 4
        inx
.endrepeat
        cpy end
        bcc run
done:   plb
        rts

broken: tya
        and #$FFF8
        tay
single: lda [source],y
        cmp last_word
        bne look_up
        lda last_dots
        bra put
look_up:
        sta last_word
        sty r12
        and #$FF
        tay
        lda [table],y
        and first_mask
        sta last_dots
        lda last_word + 1
        and #$FF
        tay
        lda [table],y
        and second_mask
        ora last_dots
        sta last_dots
        ldy r12
put:    sta a:0,x
        inx
        iny
        iny
        tya
        and #7
        bne single
        cpy end
        beq done
        lda last_dots
        xba
        ora last_dots
        sta twice
        bra run
.endproc

.macro TAKE_ROW merges
        ldy r15
        ldx #0
words:
  .repeat 2
        dey
        dey
        lda [r12],y
    .if !merges
        sta (r14),y
    .endif
        beq :+
        tax
    .if merges
        ora (r14),y
        sta (r14),y
    .endif
        lda #0
        sta [r12],y
:
  .endrepeat
        tya
        bne words
        stx r12
        rts
.endmacro

.proc move_row
        TAKE_ROW 0
.endproc

.proc merge_row
        TAKE_ROW 1
.endproc
