; X walks the row and Y the code.
.proc nikbits_encode
code    = r14
row_end = t0
limit   = t1                    ; where the current code has to stop
first   = t2
header  = t3
repeats = r13                   ; in its top bit
        lda r13
        and #$7FFF
        clc
        adc r12
        sta row_end
        ldy #0
        ldx r12
leading_groups:
        lda a:0,x
.repeat 3, word
        ora a:2 + 2 * word,x
.endrepeat
        bne leading
        txa
        clc
        adc #8
        tax
        cpx row_end
        bcc leading_groups
        bra blank
leading:
        lda a:0,x
        bne some_ink
        inx
        inx
        cpx row_end
        bcc leading
blank:  sep #$20
        .a8
        lda #$80
        sta [code],y
        iny
        bra done
        .a16
some_ink:
        inx                     ; the ink may be in a byte past an odd end
        cpx row_end
        bcc :+
        and #$FF
        beq blank
:       ldx r12
        bra token

done:   rep #$20
        sty r12
        rts

white_words:
        inx
        inx
        cpx limit
        bcs white_to_limit
        lda a:0,x
        bne white_tail
white_groups:
        lda a:2,x
.repeat 3, word
        ora a:4 + 2 * word,x
.endrepeat
        bne last_words
        txa
        adc #8
        tax
        cpx limit
        bcc white_groups
        bra white_to_limit
last_words:
        inx
        inx
        cpx limit
        bcs white_to_limit
        lda a:0,x
        beq last_words
white_tail:
        and #$FF
        bne white_end
        inx
        bra white_end
white_to_limit:
        ldx limit
white_end:
        txa
        sec
        sep #$20
        .a8
        sbc first
        ora #$80
put:    sta [code],y
        iny
token:  cpx row_end
        bcs done
        stx first
        rep #$20
        .a16
        txa
        adc #62
        cmp row_end
        bcc :+
        lda row_end
:       sta limit
        lda a:0,x
        beq white_words
        sep #$20
        .a8
        lda a:0,x
        beq lone_white
        cmp #$FF
        beq run
        cmp a:1,x
        bne literal
        jsr starts_run
        bcs run
literal:
        sty header
        iny
copy:   sta [code],y
        iny
        inx
        cpx limit
        bcs literal_end
        lda a:0,x
        cmp a:1,x
        bne copy
        jsr starts_run
        bcc copy
literal_end:
        txa
        sec
        sbc first
        phy
        ldy header
        sta [code],y
        ply
        bra token

lone_white:
        inx
        lda #$81
        bra put

run:    cmp a:1,x
        bne last_bytes
        cmp a:2,x
        beq long_run
last_bytes:
        inx
        cpx limit
        bcs run_end
        cmp a:0,x
        beq last_bytes
run_end:
        sta header
        txa
        sec
        sbc first
        inc header
        beq black
        ora #$40
        sta [code],y
        iny
        lda header
        dec a
        jmp put
black:  ora #$C0
        jmp put

long_run:
        rep #$20
        .a16
:       lda a:0,x
.repeat 3, word
        cmp a:2 + 2 * word,x
        bne :+
.endrepeat
        txa
        adc #6 - 1              ; the carry is set
        tax
        cpx limit
        bcc :-
        lda a:0,x
        ldx limit
        dex
:       sep #$20
        .a8
        bra last_bytes

; The byte at X, which is in A, equals the next. Sets the carry if a run starts there.
starts_run:
        phx
        cmp #0
        beq pair
        cmp #$FF
        beq pair
        bit repeats + 1
        bpl no
        cmp a:2,x
        bne no
        inx
pair:   inx
        cpx row_end
        bcs no
        plx
        sec
        rts
no:     plx
        clc
        rts
.endproc

; Only the page's 360 bytes can hold ink, and they start 2 bytes into a row. They are 15 zones.
ZONE_BYTES = 24
ALL_ZONES  = $7FFF

; Each run of the zones in r15 is taken from its end, with the pointers moved to its start.
.proc row_advance
        ldx #0
        ldy #360
        lda r15
        cmp #ALL_ZONES
        bcc zones
word:
.repeat 6
        lda (r13),y
        eor (r12),y
        sta (r14),y
        beq :+
        tax
        lda (r13),y
        sta (r12),y
:       dey
        dey
.endrepeat
        bne word
done:   stx r12
        rts

zones:  lda #.loword(-ZONE_BYTES)
:       clc
        adc #ZONE_BYTES
        lsr r15
        bcs :-
        tay
        adc #ZONE_BYTES         ; to pass the run, and the zone after it
        sta t0
        tya
        beq :+
        pei (r12)
        jsr word
        pla
        sta r12
:
.repeat 3, pointer
        lda r12 + 2 * pointer
        clc
        adc t0
        sta r12 + 2 * pointer
.endrepeat
        lda r15
        bne zones
        bra done
.endproc

; Leaves r12 as it is, and so not 0, at the first difference.
.proc rows_differ
        ldx r12
        ldy r13
        lda #$8000
        trb r14
        bra test
zone:
.repeat ::ZONE_BYTES / 2, word
        lda a:2 + 2 * word,x
        cmp a:2 + 2 * word,y
        bne done
.endrepeat
next:   txa
        adc #ZONE_BYTES - 1     ; the carry is set
        tax
        tya
        adc #ZONE_BYTES
        tay
test:   lsr r14
        bcs zone
        sec
        bne next
        stz r12
done:   rts
.endproc
