; Firmware for MAME's CFFA2 card in slot 7, so that users need no ROM of the card's own.
; It is a ProDOS block device (ProDOS 8 Technical Reference, 6.3) with one ATA disk a drive.

        .p816                           ; for its 65C02 instructions: it runs in emulation mode
        .org $C700

SLOT            = $70

; The caller's parameters.
command         = $42
unit            = $43                   ; bit 7 is the drive
buffer          = $44
block           = $46

STATUS_CALL     = 0
READ_CALL       = 1
WRITE_CALL      = 2
IO_ERROR        = $27
NO_DEVICE       = $28

; The card. Reading data_low latches data_high, and writing it sends both.
data_high       = $C080 + SLOT
data_low        = $C088 + SLOT
sector_count    = $C08A + SLOT
sector_low      = $C08B + SLOT
sector_middle   = $C08C + SLOT
sector_high     = $C08D + SLOT
drive_select    = $C08E + SLOT
ata_command     = $C08F + SLOT
ata_status      = ata_command           ; bit 7 is busy, bit 0 an error

FIRST_DISK      = $E0                   ; addressed by sector number
SECOND_DISK     = $F0
READ_SECTOR     = $20
WRITE_SECTOR    = $30

boot_code       = $0800

; The operands are how the system recognises a disk controller that is not a SmartPort.
boot:   cpx #$20
        cpx #$00
        cpx #$03
        cpx #$3C
        ldx #block + 1 - command
:       lda boot_call,x
        sta command,x
        dex
        bpl :-
        jsr driver
        ldx #SLOT
        jmp boot_code + 1

boot_call:
        .byte READ_CALL, SLOT
        .word boot_code, 0

driver: lda #FIRST_DISK
        ldx drive_sizes
        ldy drive_sizes + 1
        bit unit
        bpl :+
        lda #SECOND_DISK
        ldx drive_sizes + 2
        ldy drive_sizes + 3
:       cpy #0
        bne present
        lda #NO_DEVICE
        sec
        rts

present:
        sta drive_select
        lda command
        dec a
        cmp #WRITE_CALL
        bcs success                     ; a status call wants the size in X and Y; format has no work
        jsr wait
        ldx #1
        stx sector_count
        ldx block
        stx sector_low
        ldx block + 1
        stx sector_middle
        stz sector_high
        ldy #0
        tax
        bne write

        lda #READ_SECTOR
        jsr start
        bcs failure
        jsr read_page
        inc buffer + 1
        jsr read_page
        bra finish

write:  lda #WRITE_SECTOR
        jsr start
        bcs failure
        jsr write_page
        inc buffer + 1
        jsr write_page

finish: dec buffer + 1
        jsr outcome
        bcs failure
success:
        lda #0
        clc
        rts
failure:
        lda #IO_ERROR
        rts

start:  sta ata_command
; Sets the carry if the disk reports an error.
outcome:
        jsr wait
        lda ata_status
        lsr a
        rts

wait:   bit ata_status
        bmi wait
        rts

read_page:
        lda data_low
        sta (buffer),y
        iny
        lda data_high
        sta (buffer),y
        iny
        bne read_page
        rts

write_page:
        lda (buffer),y
        tax
        iny
        lda (buffer),y
        sta data_high
        stx data_low
        iny
        bne write_page
        rts

        .res $C7F8 - *
; In blocks, filled in by hard_disk.rs. Under 256 means that the drive is empty.
drive_sizes:
        .word 0, 0
        .word 0                         ; ask for the size with a status call
        .byte %00010111                 ; two drives that can write, read and report status
        .byte <driver
