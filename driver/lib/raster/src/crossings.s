; The scan converter's first half. `print_outline::Crossings::add` is its twin, and has the reasons.

CROSSINGS_FIRST_Y   = 0
CROSSINGS_LAST_Y    = 2
CROSSINGS_DOUBLINGS = 4
CROSSINGS_ROW_BYTES = 6
CROSSINGS_OVERFLOW  = 8
CROSSINGS_TABLE     = 10
FLAT_ENOUGH         = 10

.macro HALF_WAY one, other
        lda one
        clc
        adc other
        ror a
.endmacro

.proc find_crossings
crossings = r12
point   = r13
points_end = r14
is_turned = r15
pen_x   = r0
pen_y   = r2
control_x = r3
control_y = r11
end_x   = t0
end_y   = t1
first_y = t2
last_y  = t3
row_bytes = t4
across  = t5
step    = t6
start   = r4
row     = r5
rows    = r6
crossing = r7
upper_y = r8
rise    = r9
contour = r10
slope   = crossing
.repeat 7, n
        pei (r4 + 2 * n)
.endrepeat
        ldx crossings
        lda a:CROSSINGS_FIRST_Y,x
        sta first_y
        lda a:CROSSINGS_LAST_Y,x
        sta last_y
        lda a:CROSSINGS_ROW_BYTES,x
        sta row_bytes
        ldx point
        bra :+
next_contour:
        jsr advance
:       cpx points_end
        beq done
        stx contour
        jsr load
        jsr move_pen
next_point:
        jsr advance
        cpx points_end
        beq done
        jsr load
        lda (point)
        bmi is_control
        jsr line
drawn:  ldx point
        lda a:2,x
        bpl next_point
        ldx contour
        jsr load
        jsr line
        bra next_contour
done:
.repeat 7, n
        pla
        sta r10 - 2 * n
.endrepeat
        rts

is_control:
        lda end_x
        sta control_x
        lda end_y
        sta control_y
        lda a:2,x
        bmi closes
        inx
        inx
        inx
        inx
        cpx points_end
        beq closes
        jsr load
        lda a:0,x
        bpl :+
        HALF_WAY control_x, end_x
        sta end_x
        HALF_WAY control_y, end_y
        sta end_y
        bra :+
closes: ldx contour
        jsr load
:       jsr curve
        bra drawn

advance:
        lda point
        clc
        adc #4
        sta point
        tax
        rts

; The point at X becomes the end.
load:   lda a:0,x
        and #$7FFF
        ldy is_turned
        bne :+
        sta end_x
        lda a:2,x
        ora #$8000
        eor #$FFFF
        sta end_y
        rts
:       sta end_y
        lda a:2,x
        and #$7FFF
        sta end_x
        rts

.macro BRANCH_IF_BENT pen, control, end, target
        lda pen
        clc
        adc end
        sec
        sbc control
        sec
        sbc control
        clc
        adc #FLAT_ENOUGH
        cmp #2 * FLAT_ENOUGH + 1
        bcs target
.endmacro

bent:   lda first_y
        cmp pen_y
        bcc :+
        cmp control_y
        bcc :+
        cmp end_y
        bcs move_pen
:       lda last_y
        cmp pen_y
        bcs halve
        cmp control_y
        bcs halve
        cmp end_y
        bcs halve
move_pen:
        lda end_x
        sta pen_x
        lda end_y
        sta pen_y
        rts
halve:  pei (end_x)
        pei (end_y)
        HALF_WAY control_x, end_x
        pha
        HALF_WAY control_x, pen_x
        sta control_x
        HALF_WAY control_x, {1,s}
        sta end_x
        HALF_WAY control_y, end_y
        pha
        HALF_WAY control_y, pen_y
        sta control_y
        HALF_WAY control_y, {1,s}
        sta end_y
        jsr curve
        pla
        sta control_y
        pla
        sta control_x
        pla
        sta end_y
        pla
        sta end_x
curve:  BRANCH_IF_BENT pen_x, control_x, end_x, to_bent
        BRANCH_IF_BENT pen_y, control_y, end_y, to_bent

line:   lda pen_y
        ldy end_y
        cmp end_y
        bcc :+
        tay
        lda end_y
:       sta upper_y
        sty rise                ; the lower end, for now
        clc
        adc #3
        and #$FFF8
        ora #4
        cmp first_y
        bcs :+
        lda first_y
:       cmp rise
        bcs misses
        cmp last_y
        bcc crosses
        beq crosses
misses: jmp move_pen
to_bent:
        jmp bent

too_long:
        pei (end_x)
        pei (end_y)
        HALF_WAY pen_x, end_x
        sta end_x
        HALF_WAY pen_y, end_y
        sta end_y
        jsr line
        pla
        sta end_y
        pla
        sta end_x
        bra line

crosses:
        sta row                 ; the first row's y, for now
        dey
        tya
        cmp last_y
        bcc :+
        lda last_y
:       sec
        sbc row
        lsr a
        lsr a
        lsr a
        sta rows
        lda pen_y
        cmp end_y
        ldx pen_x
        lda end_x
        ldy #1
        bcc :+
        tax
        lda pen_x
        dey
:       stx start
        sty across              ; whether it goes down, for now
        sec
        sbc start
        tay                     ; negative if it goes left
        bne slopes
        sta step
        txa
        asl a
        ora across
        sta start
        stz across
        jmp find_row
slopes: bpl :+
        eor #$FFFF
        inc a
:       tax
        lda rise
        sec
        sbc upper_y
        sta rise
        txa
        ora rise
        cmp #256
        bcs too_long
        lda start
        asl a
        ora across
        sta start
        txa
        ldx #$FFFF
        sec
:       inx
        sbc rise
        bcs :-
        adc rise
        stx slope
.repeat 8
        asl a
        cmp rise
        bcc :+
        sbc rise
:       rol slope
.endrepeat
        lda slope
        asl a
        asl a
        asl a
        sta step
        lda row
        sec
        sbc upper_y
        sta rise
        lda #$80
        bra multiply
add:    clc
        adc slope
double: asl slope
multiply:
        lsr rise
        bcs add
        bne double
        sta across
        tya
        bpl find_row
        lda across
        eor #$FFFF
        sta across
        lda #0
        sec
        sbc step
        sta step
        lda start
        sec
        sbc #2 * $FF
        sta start

find_row:
        lda row
        sec
        sbc first_y
        asl a
        ldy crossings
        ldx a:CROSSINGS_DOUBLINGS,y
:       asl a
        dex
        bpl :-
        adc crossings
        adc #CROSSINGS_TABLE
        ldy across
one_row:
        sta row
        tya
        xba
        and #$FF
        asl a
        adc start
        sta crossing
        lda (row)
        inc a
        inc a
        cmp row_bytes
        bcs overflow
        sta (row)
        adc row
        tax
        bra :++
:       sta a:2,x
:       dex
        dex
        cpx row
        beq :+
        lda a:0,x
        cmp crossing
        beq :+
        bcs :--
:       lda crossing
        sta a:2,x
stepped:
        dec rows
        bmi ended
        tya
        clc
        adc step
        tay
        lda row
        clc
        adc row_bytes
        bra one_row
overflow:
        ldx crossings
        lda #1
        sta a:CROSSINGS_OVERFLOW,x
        bra stepped
ended:  jmp move_pen
.endproc
