; Every way in. The system's queues each want a header before the code.

RUST_STACK_BYTES = 2048
SIGNATURE = $A55A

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

; Called with 8-bit registers.
.proc heartbeat_task
        .dword 0
ticks:  .word 1
        .word SIGNATURE
        php
        rep #$30
        lda #3                  ; every tick would take a tenth of the processor
        sta f:CODE_LONG + ticks
        ENTER on_tick
        plp
        rtl
.endproc

.proc run_queue_task
        .dword 0
ticks:  .word 0
        .word SIGNATURE
        .dword 0
        ENTER on_system_task
        sta f:CODE_LONG + ticks
        rtl
.endproc

.proc scheduled_task
        php
        rep #$30
        ENTER on_schedule
        plp
        rtl
.endproc

.proc out_of_memory_task
        .dword 0
        .word 0
        .word SIGNATURE
        ENTER on_out_of_memory  ; the kilobytes that were freed
        pha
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
