; Every way in. The system's queues each want a header before the code.

RUST_STACK_BYTES = 2048
SIGNATURE = $A55A
; The seeded test of other programs measures this.
STACK_FOR_A_TICK = 176

; Drops `count` bytes of inputs from under the return address.
.macro RETURN count
        lda 2,s
        sta 2 + count,s
        lda 1,s
        sta 1 + count,s
        tsc
        clc
        adc #count
        tcs
        rtl
.endmacro

.proc start
        rep #$30
        ENTER start_up
        rtl
.endproc

.proc request_entry
        ENTER on_request
        sta 14,s
        RETURN 10
.endproc

; Sets the carry if the stack is not the interrupts' one page, or has `bytes` left in that page.
.macro HAS_STACK bytes
        tsc
        cmp #$0100 + bytes
.endmacro

; Called with 8-bit registers.
.proc heartbeat_task
        .dword 0
ticks:  .word 1
        .word SIGNATURE
        php
        rep #$30
        jsr send_ticks_share
        bne next_tick
        HAS_STACK STACK_FOR_A_TICK
        bcc next_tick
        ENTER on_tick
        lda f:CODE_LONG + polled_unsent
        bne next_tick
        lda #3                  ; stepping at every tick would take a tenth of the processor
        bra done
next_tick:
        lda #1
done:   sta f:CODE_LONG + ticks
        plp
        rtl
.endproc

.proc run_queue_task
        .dword 0
ticks:  .word 0
        .word SIGNATURE
        .dword 0
        HAS_STACK $100
        lda #1
        bcc done
        ENTER on_system_task
done:   sta f:CODE_LONG + ticks
        rtl
.endproc

.proc scheduled_task
        php
        rep #$30
        HAS_STACK $100
        bcc done
        ENTER on_schedule
done:   sep #$20
        .a8
        lda #0
        sta f:DATA_LONG + IS_SCHEDULED
        .a16
        plp
        rtl
.endproc

.proc out_of_memory_task
        .dword 0
        .word 0
        .word SIGNATURE
        HAS_STACK $100
        lda #0
        bcc done
        ENTER on_out_of_memory  ; the kilobytes that were freed
done:   pha
        xba
        and #$FF00
        asl a
        asl a
        sta 12,s
        pla
.repeat 6
        lsr a
.endrepeat
        sta 12,s
        RETURN 6
.endproc

.proc notification_task
        .dword 0
        .word 0
        .word SIGNATURE
        .dword $26              ; to ProDOS 8, back from it, and shutting down
event:  .dword 0
        php
        rep #$30
        lda f:CODE_LONG + event
        tax
        ENTER on_notification
        plp
        rtl
.endproc

; A patch on the tool dispatcher, in the form that Technical Note 87 gives.
.proc tool_call_head
first:  jml $000000
second: jml $000000
        jml $000000
        jml $000000
return: rtl
        phk
        pea return - 1
        php
        rep #$30
        pha
        lda f:CODE_LONG + polled_unsent
        beq pass
        phx
        phy
        sei
        ldy #2
        jsr send_polled
        ply
        plx
pass:   pla
        plp
        bra second
.endproc

; Heads for GS/OS's two entries. Each leaves every register as it was, and starts with a copy of
; the jump that it replaced.
.macro WATCH_FOR_SHUTDOWN is_inline
next:   .dword 0
        php
        rep #$30
        pha
        phy
        phb
.if is_inline
        lda 8,s                 ; the call's number follows the caller's jsl
        pha
        plb
        plb
        ldy #1
        lda (7,s),y
.else
        lda 10,s
.endif
        cmp #$2003              ; OSShutdown
        bne pass
        phx
        ldx #$20
        ENTER on_notification
        plx
pass:   plb
        ply
        pla
        plp
        bra next
.endmacro

.proc inline_call_head
        WATCH_FOR_SHUTDOWN 1
.endproc

.proc stack_call_head
        WATCH_FOR_SHUTDOWN 0
.endproc

.proc accessory_open
        ENTER on_open
        lda f:DATA_LONG + ACCESSORY_WINDOW
        sta 4,s
        lda f:DATA_LONG + ACCESSORY_WINDOW + 2
        sta 6,s
        rtl
.endproc

.proc accessory_close
        ENTER on_close
        rtl
.endproc

; A is the action, and Y:X its event.
.proc accessory_action
        phy
        phx
        tax
        ENTER on_action
        plx
        ply
        rtl
.endproc

; A is 0 when the desktop is shut down.
.proc accessory_init
        tax
        bne :+
        jmp accessory_close
:       rtl
.endproc
