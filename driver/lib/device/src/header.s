; The start of a GS/OS driver's file: its header, one device information block, and its entry.

; Restartable, so that its settings outlast ProDOS 8; any processor speed; writes only.
DEVICE_CHARACTERISTICS  = $0B40
; Bit 15 keeps GS/OS from taking this for the driver of a slot.
DEVICE_SLOT             = $8000
DEVICE_PRINTER          = $000B

.macro DEVICE_DRIVER name, function
header: .word block - header
        .word 1                 ; devices
        .word 0                 ; no list for a configuration program

block:  .dword 0                ; the next block
        .word entry
        .byte CODE_BANK, 0
        .word DEVICE_CHARACTERISTICS
        .dword 0                ; disk blocks
        .byte .strlen(name), name
        .res 31 - .strlen(name), ' '
        .word DEVICE_SLOT
        .word 1                 ; the unit
        .word DEVICE_VERSION
        .word DEVICE_PRINTER
        .word 0, 0              ; linked devices
        .dword 0                ; the extended block
        .word 0                 ; the device number, which GS/OS fills in

; A is the call's number, and D is GS/OS's direct page. Carry is set for an error.
entry:  tax
        ENTER function
        cmp #1
        rtl
.endmacro
