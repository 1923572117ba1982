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
