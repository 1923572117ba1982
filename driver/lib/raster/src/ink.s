; Putting ink on one-bit surfaces.

SURFACE_START       = 0
SURFACE_COLUMN_STEP = 4
SURFACE_ROW_STEP    = 6
SURFACE_TOP         = 8
SURFACE_LEFT        = 10
SURFACE_BOTTOM      = 12
SURFACE_RIGHT       = 14
SURFACE_PEN_V       = 16
SURFACE_PEN_H       = 18
CANVAS_ROW_BYTES    = 368

; Clips the rectangle at Y to the surface at X along one axis, and leaves its start and end
; relative to the surface in t0 and t1. Sets the carry if nothing is left.
.proc clip_span
        lda a:SURFACE_BOTTOM,x
        sec
        sbc a:SURFACE_TOP,x
        sta t1
        lda a:4,y
        sec
        sbc a:SURFACE_TOP,x
        bmi nothing
        cmp t1
        bcs :+
        sta t1
:       lda a:0,y
        sec
        sbc a:SURFACE_TOP,x
        bpl :+
        lda #0
:       sta t0
        cmp t1
        rts
nothing:
        sec
        rts
.endproc

.proc fill_rect
bits    = r2                    ; with r3, the surface
rows    = t2
offset  = t3
row_step = t4
mask    = t5
column_step = t6
ink     = r14
        ldx r12
        ldy r13
        jsr clip_span
        bcs nothing
        lda t1
        sec
        sbc t0
        sta rows
        lda a:SURFACE_START,x
        sta bits
        lda a:SURFACE_START + 2,x
        sta bits + 2
        lda a:SURFACE_COLUMN_STEP,x
        sta column_step
        lda a:SURFACE_ROW_STEP,x
        sta row_step
        lda t0
        jsr times_step
        sta offset
        inx
        inx
        iny
        iny
        jsr clip_span
        bcc some
nothing:
        rts

some:   lda ink
        and #1
        eor #1
        dec a
        sta ink                 ; $FFFF or 0
        lda t0
        and #7
        tax
        lda f:CODE_LONG + from_bit,x
        sta mask
        lda t0
        and #$FFF8
        sta t0
        lsr a
        lsr a
        lsr a
        tax
        lda t1
        sec
        sbc t0
        sta t1                  ; dots from the first byte's start to the end
        ldy column_step
        dey
        bne far_apart
        txa
        clc
        adc offset
        bra column
far_apart:
        lda offset
        clc
        inx
        bra :++
:       adc column_step
:       dex
        bne :--

column: sta offset
        tay
        ldx t1
        cpx #16
        bcc byte
        lda mask
        and #$FF
        sec
        sbc column_step
        cmp #$FF - 1            ; whole bytes, side by side
        bne byte
        ldx rows
        clc
:       lda ink
        sta [bits],y
        tya
        adc row_step
        tay
        dex
        bne :-
        inc offset
        lda t1
        sec
        sbc #8
        sta t1
        bra next
byte:   cpx #8
        bcs :+
        lda f:CODE_LONG + from_bit,x
        eor #$FF
        and mask
        sta mask
:       ldx rows
row:    sep #$20
        lda [bits],y
        eor ink
        and mask
        eor [bits],y
        sta [bits],y
        rep #$21
        tya
        adc row_step
        tay
        dex
        bne row
next:   lda #$FF
        sta mask
        lda t1
        sec
        sbc #8
        sta t1
        beq done
        bcc done
        lda offset
        clc
        adc column_step
        jmp column
done:   rts

; A times the row step, which is 1 for a glyph.
times_step:
        sta mask
        lda row_step
        cmp #1
        beq by_one
        lda #0
        clc
:       dec mask
        bmi :+
        adc row_step
        bra :-
by_one: lda mask
:       rts

from_bit:
        .byte $FF, $7F, $3F, $1F, $0F, $07, $03, $01
.endproc

.proc blit
glyph   = r12
rows    = t0                    ; of the glyph
visible = t1
columns = t2
column  = t3                    ; of the canvas
first_row = t4                  ; its address
source  = t5                    ; one less than the offset of the column's first visible byte
source_end = t6
shifter = r15
        ldx r14
        ldy #8
        lda [glyph],y
        sta rows
        sta visible
        lda #9
        sta source
        ldy #4
        lda [glyph],y
        clc
        adc a:SURFACE_PEN_V,x
        sec
        sbc a:SURFACE_TOP,x
        bpl starts_inside
        tay
        eor #$FFFF
        sec
        adc source
        sta source
        tya
        clc
        adc rows
        sta visible
        bmi nothing
        lda #0
starts_inside:
        sta first_row
        eor #$FFFF
        sec
        adc a:SURFACE_BOTTOM,x
        sec
        sbc a:SURFACE_TOP,x
        bmi nothing
        cmp visible
        bcc :+
        lda visible
:       sta visible
        tay
        bne some
nothing:
        rts

some:   lda first_row           ; 368 is (3 * 8 - 1) * 16
        asl a
        adc first_row
        asl a
        asl a
        asl a
        sec
        sbc first_row
        asl a
        asl a
        asl a
        asl a
        adc a:SURFACE_START,x
        sta first_row
        ldy #6
        lda [glyph],y
        beq nothing
        sta columns
        ldy #2
        lda [glyph],y
        clc
        adc a:SURFACE_PEN_H,x
        sec
        sbc a:SURFACE_LEFT,x
        tay
        lsr a                   ; a column left of the canvas becomes one far to its right
        lsr a
        lsr a
        sta column
        phb
        lda a:SURFACE_START + 1,x
        pha
        plb
        plb
        tya
        and #7
        asl a
        tax
        lda f:CODE_LONG + shifters,x
        sta shifter

one_column:
        lda column
        and #$1FFF
        cmp #CANVAS_ROW_BYTES - 1
        bcs next_column
        adc first_row
        tax
        lda source
        tay
        adc visible
        sta source_end
        pei (shifter)
        rts
next_column:
        inc column
        lda source
        clc
        adc rows
        sta source
        dec columns
        bne one_column
        plb
        rts

shifters:
.repeat 8, shift
        .word .ident(.sprintf("shift_%d", shift)) - 1
.endrepeat

.repeat 8, shift
.ident(.sprintf("shift_%d", shift)):
:       lda [glyph],y
        and #$FF00
        beq :+
  .if shift <= 5
    .repeat shift
        lsr a
    .endrepeat
  .else
        xba
    .repeat 8 - shift
        asl a
    .endrepeat
  .endif
        xba
        ora a:0,x
        sta a:0,x
:       txa
        adc #CANVAS_ROW_BYTES   ; the carry is clear after the shifts and after `cpy`
        tax
        iny
        cpy source_end
        bcc :--
        jmp next_column
.endrepeat
.endproc
