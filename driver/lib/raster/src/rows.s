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

; Makes the bank in r3 the data bank.
.macro USE_BANK
        pei (r3 - 1)
        plb
        plb
.endmacro

; Blocks of 64 bytes go first. An indexed store carries into the next bank by itself.
.proc fill_area
blocks  = t1
rest    = t2
stride  = t3
        jsr open_area
        lda a:AREA_BYTES,x
        and #63
        sta rest
        eor a:AREA_BYTES,x
        sta blocks
        lda a:AREA_STRIDE,x
        sec
        sbc blocks
        sta stride
        lda #0
        sbc #0
        sta t4                  ; the stride's high word
        phb
row:    ldy blocks
        beq words
bank:   USE_BANK
block:  ldx r2
        lda r13
.repeat 32, word
        sta a:2 * word,x
.endrepeat
        txa
        clc
        adc #64
        sta r2
        tya
        bcs next_bank
        sbc #64 - 1
        tay
        bne block
words:  ldy rest
        beq next
        lda r13
:
.repeat 4
        dey
        dey
        sta [r2],y
.endrepeat
        bne :-
next:   lda r2
        clc
        adc stride
        sta r2
        lda r3
        adc t4
        sta r3
        dec t0
        beq done
        jmp row
done:   plb
        rts
next_bank:
        inc r3
        sbc #64
        tay
        beq words
        jmp bank
.endproc

; It stores words, each of which the next half covers. Y counts up to 0, from a bank below the end.
.proc gather_column
stride  = t1
        jsr open_area
        lda a:AREA_STRIDE,x
        sta stride
        phb
        ldx r2
        lda t0
        dec a
        clc
        adc r13
        sta r13
        bcs :+
        dec r14
:       lda #0
        sec
        sbc t0
        tay
bank:   USE_BANK
        sec
        iny
        beq last
row:    lda a:0,x
        sta [r13],y
        txa
        sbc stride
        tax
        bcc lower_bank
        iny
        bne row
last:   inc r14
        sep #$20
        lda a:0,x
        sta [r13],y
        rep #$20
        plb
        rts
lower_bank:
        dec r3
        bra bank
.endproc

.proc is_like_row
        jsr open_area
        ldy a:AREA_BYTES,x
        stz r12
words:
.repeat 4
        dey
        dey
        lda [r2],y
        cmp [r13],y
        bne done
.endrepeat
        tya
        bne words
        inc r12
done:   rts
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
