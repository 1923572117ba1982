.proc start
        ENTER run_case
        rtl
.endproc
