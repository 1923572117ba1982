; Reading a glyph out of a strike.

.proc write_slabs
bits    = r12
slab    = r13                   ; the one being written
last_start = r14
previous = r15
row     = r2
first_mask = r11
first_dot = r0                  ; of the row's first byte: zero or less
width   = t0
length  = t1                    ; of the slab so far
byte_start = t2
dots    = t3
rows    = t4
        ldy bits
        lda a:0,y
        sta row
        lda a:2,y
        sta row + 2
        lda a:10,y
        sta width
        ldx a:8,y
        lda f:CODE_LONG + from_bit,x
        sta first_mask
        txa
        eor #$FFFF
        inc a
        sta first_dot
        stz previous
        lda a:6,y
        sta rows
        bne one_row
done:   lda slab
        sta r12
        rts

; X is the dot, and Y the byte of the row.
one_row:
        lda last_start
        cmp slab
        bcc done
        ldy #2
        sty length
        ldy #0
        ldx first_dot
        stx byte_start
        sep #$20
        .a8
        lda [row]
        and first_mask
        clc
byte_:  sta dots                ; the carry is the dot before
        ror a
        eor dots
        beq next_byte
scan:   asl a
        bcs edge
        inx
        bra scan
edge:   cpx width
        bcs row_end
        xba
        phy
        txa
        ldy length
        sta (slab),y
        iny
        sty length
        ply
        inx
        xba
        bne scan
next_byte:
        rep #$21
        .a16
        lda byte_start
        adc #8
        sta byte_start
        tax
        sep #$20
        .a8
        cpx width
        bcs row_end
        iny
        lsr dots
        lda [row],y
        bra byte_

row_end:
        ldy length
        tya
        lsr a
        bcc :+
        lda width
        sta (slab),y
        iny
:       sty length
        dey
        dey
        tya
        ldy #1
        sta (slab),y
        ldy previous
        beq new_slab
        ldy length
        dey
:       lda (slab),y            ; down to the count
        cmp (previous),y
        bne new_slab
        dey
        bne :-
        lda (previous)
        inc a
        beq new_slab
        sta (previous)
        rep #$21
        bra next_row
new_slab:
        lda #1
        sta (slab)
        rep #$21
        .a16
        lda slab
        sta previous
        adc length
        sta slab
next_row:
        ldx bits
        lda row
        adc a:4,x
        sta row
        bcc :+
        inc row + 2
:       dec rows
        beq :+
        jmp one_row
:       jmp done

from_bit:
        .byte $FF, $7F, $3F, $1F, $0F, $07, $03, $01
.endproc
