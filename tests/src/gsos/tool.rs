//! The numbers of the tool calls that scripts make.

pub const GET_TS_PTR: u16 = 0x0901;

pub const GET_VECTOR: u16 = 0x1103;
pub const GET_TICK: u16 = 0x2503;

pub const NEW_HANDLE: u16 = 0x0902;
pub const DISPOSE_HANDLE: u16 = 0x1002;
pub const PTR_TO_HAND: u16 = 0x2802;
pub const HAND_TO_PTR: u16 = 0x2902;
pub const BLOCK_MOVE: u16 = 0x2B02;
pub const REAL_FREE_MEM: u16 = 0x2F02;
pub const PURGE_ALL: u16 = 0x1302;

pub const SET_COLOR_TABLE: u16 = 0x0E04;
pub const GET_COLOR_TABLE: u16 = 0x0F04;
pub const INIT_COLOR_TABLE: u16 = 0x0D04;
pub const SET_COLOR_ENTRY: u16 = 0x1004;
pub const OPEN_PORT: u16 = 0x1804;
pub const CLOSE_PORT: u16 = 0x1A04;
pub const SET_PORT: u16 = 0x1B04;
pub const GET_PORT: u16 = 0x1C04;
pub const SET_ORIGIN: u16 = 0x2304;
pub const CLIP_RECT: u16 = 0x2604;
pub const GET_PEN: u16 = 0x2904;
pub const SET_PEN_SIZE: u16 = 0x2C04;
pub const SET_PEN_MODE: u16 = 0x2E04;
pub const SET_PEN_PAT: u16 = 0x3004;
pub const PEN_NORMAL: u16 = 0x3604;
pub const SET_SOLID_PEN_PAT: u16 = 0x3704;
pub const MOVE_TO: u16 = 0x3A04;
pub const LINE_TO: u16 = 0x3C04;
pub const FRAME_RECT: u16 = 0x5304;
pub const PAINT_RECT: u16 = 0x5404;
pub const ERASE_RECT: u16 = 0x5504;
pub const INVERT_RECT: u16 = 0x5604;
pub const FRAME_OVAL: u16 = 0x5804;
pub const PAINT_OVAL: u16 = 0x5904;
pub const GET_CURSOR_ADR: u16 = 0x8F04;
pub const SET_TEXT_MODE: u16 = 0x9C04;
pub const SET_SPACE_EXTRA: u16 = 0x9E04;
pub const SET_FORE_COLOR: u16 = 0xA004;
pub const SET_BACK_COLOR: u16 = 0xA204;
pub const DRAW_CHAR: u16 = 0xA404;
pub const DRAW_STRING: u16 = 0xA504;
pub const DRAW_C_STRING: u16 = 0xA604;
pub const DRAW_TEXT: u16 = 0xA704;
pub const TEXT_WIDTH: u16 = 0xAB04;
pub const SET_CHAR_EXTRA: u16 = 0xD404;
pub const PP_TO_PORT: u16 = 0xD604;
pub const SAVE_BUF_DIMS: u16 = 0xCD04;

pub const INSTALL_FONT: u16 = 0x0E1B;

pub const PR_DEFAULT: u16 = 0x0913;
pub const PR_VALIDATE: u16 = 0x0A13;
pub const PR_STL_DIALOG: u16 = 0x0B13;
pub const PR_JOB_DIALOG: u16 = 0x0C13;
pub const PR_PIXEL_MAP: u16 = 0x0D13;
pub const PR_OPEN_DOC: u16 = 0x0E13;
pub const PR_CLOSE_DOC: u16 = 0x0F13;
pub const PR_OPEN_PAGE: u16 = 0x1013;
pub const PR_CLOSE_PAGE: u16 = 0x1113;
pub const PR_PIC_FILE: u16 = 0x1213;
pub const PR_ERROR: u16 = 0x1413;
pub const PR_SET_ERROR: u16 = 0x1513;
pub const PR_GET_PRINTER_SPECS: u16 = 0x1813;
pub const PR_DRIVER_VER: u16 = 0x2313;
pub const PR_GET_PG_ORIENTATION: u16 = 0x3813;
