; Moves or compares the words of a field. r13:r12 is its record, r14 is Rust's copy, and r15 has
; the field's offset in its high byte and its size, which is not 0, in the low one.

; Leaves the offset in Y and the end in r11, and makes r14 take the same index as the record.
.macro OPEN_SPAN
        lda r15
        xba
        and #$FF
        tay
        sta r11
        lda r14
        sec
        sbc r11                 ; the data's first 512 bytes are unused, so this cannot wrap
        sta r14
        lda r15
        and #$FF
        clc
        adc r11
        sta r11
.endmacro

.proc read_words
        OPEN_SPAN
next:   lda [r12],y
        sta (r14),y
        iny
        iny
        cpy r11
        bne next
        rts
.endproc

.proc write_words
        OPEN_SPAN
next:   lda (r14),y
        sta [r12],y
        iny
        iny
        cpy r11
        bne next
        rts
.endproc

; Returns 0 if they are the same.
.proc compare_words
        OPEN_SPAN
next:   lda [r12],y
        eor (r14),y
        bne done
        iny
        iny
        cpy r11
        bne next
done:   sta r12
        rts
.endproc
