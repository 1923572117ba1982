//! The Event, Window and Dialog Managers, and the person in front of them. Nothing is drawn.

use super::heap::Use;
use super::memory::little_endian;
use super::processor::Call;
use super::quickdraw::port;
use super::{Machine, long};
use std::time::Duration;

const RADIO_BUTTON: u16 = 0x0C;
const EDIT_LINE: u16 = 0x11;
const USER_ITEM: u16 = 0x14;
const DISABLED: u16 = 0x8000;
const DEFAULT_ITEM: u16 = 1;
const KEY_DOWN: u16 = 3;
const COMMAND_KEY: u16 = 0x0100;
/// More alerts than this in one call are a loop.
const MOST_ALERTS: usize = 200;

/// What the user does about an alert that offers a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Sees to the printer, then clicks Continue.
    Mend,
    /// Clicks Continue this many times with nothing done, and after that mends.
    Dither(usize),
    Cancel,
}

/// One thing that the user does in a dialog.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    Click(&'static str),
    /// Into the edit line with this index.
    Type(usize, &'static str),
    Key(u8),
    CommandKey(u8),
}

struct Item {
    id: u16,
    kind: u16,
    descriptor: u32,
    /// An edit line has its own text. Other items keep only the address of theirs.
    typed: String,
    family: u16,
    value: u16,
}

pub struct Dialog {
    handle: u32,
    items: Vec<Item>,
}

pub(super) fn key_event(key: u8, modifiers: u16) -> Vec<u8> {
    little_endian(&[KEY_DOWN, key.into(), 0, 0, 0, 0, 0, modifiers])
}

impl Machine {
    pub(super) fn is_dialog(&self, port: u32) -> bool {
        self.dialogs.contains_key(&port)
    }

    fn items(&mut self, dialog: u32) -> &mut Vec<Item> {
        if !self.is_dialog(dialog) {
            self.fail(&format!("${dialog:06X} was used as a dialog"));
        }
        &mut self.dialogs.get_mut(&dialog).expect("it is open").items
    }

    /// Pulls an item's ID and its dialog.
    fn pull_item(&mut self) -> (u32, usize) {
        let id = self.pull_word();
        let dialog = self.pull_pointer();
        let index = self.items(dialog).iter().position(|item| item.id == id);
        (
            dialog,
            index.unwrap_or_else(|| self.fail(&format!("there is no item {id}"))),
        )
    }

    pub(super) fn desktop(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // GetOSEvent
            0x1606 => {
                let event = self.pull_pointer();
                let _mask = self.pull_word();
                let now = self.board.time();
                let is_pressed = self.cancel_key_at.take_if(|at| *at <= now).is_some();
                if is_pressed {
                    self.board.store_bytes(event, &key_event(b'.', COMMAND_KEY));
                }
                self.give_word(is_pressed.into());
            }
            // AlertWindow
            0x590E => {
                let script = self.pull_pointer();
                let substitutions = self.pull_pointer();
                self.pull_word();
                self.may_fail("AlertWindow")?;
                let button = self.alert(script, substitutions);
                self.give_word(button);
            }
            // NewModalDialog
            0x0A15 => {
                let _ = (self.pull_long(), self.pull_word(), self.pull_rect());
                self.may_fail("NewModalDialog")?;
                let (handle, port) = self.allocate_locked(&[0; port::BYTES as usize], Use::Dialog);
                self.open_port(port);
                let items = Vec::new();
                self.dialogs.insert(port, Dialog { handle, items });
                self.front_dialog = port;
                self.give_long(port);
            }
            // CloseDialog
            0x0C15 => {
                let port = self.pull_pointer();
                self.items(port);
                self.close_port(port);
                let dialog = self.dialogs.remove(&port).expect("it is open");
                self.dispose(dialog.handle, Use::Dialog);
            }
            0x0D15 => self.new_item()?,
            // ModalDialog
            0x0F15 => {
                let filter = self.pull_pointer();
                self.may_fail("ModalDialog")?;
                let hit = self.modal_dialog(filter);
                self.give_word(hit);
            }
            // GetIText
            0x1F15 => {
                let to = self.pull_pointer();
                let (dialog, index) = self.pull_item();
                let text = self.items(dialog)[index].typed.as_bytes();
                let string = [&[text.len() as u8], text].concat();
                self.board.store_bytes(to, &string);
            }
            // GetDItemValue
            0x2E15 => {
                let (dialog, index) = self.pull_item();
                let value = self.items(dialog)[index].value;
                self.give_word(value);
            }
            // SetDItemValue
            0x2F15 => {
                let (dialog, index) = self.pull_item();
                let value = self.pull_word();
                let items = self.items(dialog);
                let family = (RADIO_BUTTON, items[index].family);
                for item in items
                    .iter_mut()
                    .filter(|item| (item.kind, item.family) == family)
                {
                    item.value = 0;
                }
                items[index].value = value;
            }
            _ => self.lack_stand_in(number),
        }
        Ok(())
    }

    fn new_item(&mut self) -> Result<(), u16> {
        let _colours = self.pull_long();
        let family = self.pull_word();
        let value = self.pull_word();
        let descriptor = self.pull_pointer();
        let kind = self.pull_word();
        let _ = self.pull_rect();
        let id = self.pull_word();
        let dialog = self.pull_pointer();
        self.may_fail("NewDItem")?;
        let typed = match kind {
            EDIT_LINE => self.memory().pascal_string(descriptor),
            _ => String::new(),
        };
        self.items(dialog).push(Item {
            id,
            kind: kind & !DISABLED,
            descriptor,
            typed,
            family,
            value,
        });
        Ok(())
    }

    fn alert(&mut self, script: u32, substitutions: u32) -> u16 {
        let script = self.memory().c_string(script);
        let parts = Vec::from_iter(script.split('/'));
        let subject = self.memory().c_string(self.memory().pointer(substitutions));
        self.graphics.current = self.window;
        self.answer_alert(parts[1].replace("*0", &subject), parts.len() > 3)
    }

    /// Returns the button's number.
    pub(super) fn answer_alert(&mut self, message: String, has_choice: bool) -> u16 {
        self.alerts.push(message.clone());
        if self.alerts.len() > MOST_ALERTS {
            self.fail("a hang, in which alerts keep coming");
        }
        self.let_pass(Duration::from_millis(500));
        let mut answers = self.answers.iter_mut();
        match answers.find(|(words, _)| has_choice && message.contains(words)) {
            None => {}
            Some((_, Answer::Cancel)) => return 1,
            Some((_, Answer::Mend | Answer::Dither(0))) => self.board.printer.clear_all(),
            Some((_, Answer::Dither(times))) => *times -= 1,
        }
        0
    }

    /// Notes what the dialog shows, and calls its user items to draw themselves.
    fn show_items(&mut self, dialog: u32) -> Vec<(u16, String)> {
        self.graphics.current = dialog;
        let items = self.items(dialog).iter();
        let items =
            Vec::from_iter(items.map(|item| (item.id, item.kind, item.descriptor, item.value)));
        let mut titles = Vec::new();
        self.chosen_buttons.clear();
        for (id, kind, descriptor, value) in items {
            if kind == USER_ITEM {
                let call = Call {
                    inputs: &[&long(dialog)[..], &[id]].concat(),
                    ..Call::default()
                };
                self.call_code(descriptor, call);
            } else if kind != EDIT_LINE {
                let title = self.memory().pascal_string(descriptor);
                if kind == RADIO_BUTTON && value != 0 {
                    self.chosen_buttons.push(title.clone());
                }
                self.dialog_texts.push(title.clone());
                titles.push((id, title));
            }
        }
        titles
    }

    fn modal_dialog(&mut self, filter: u32) -> u16 {
        let dialog = self.front_dialog;
        let titles = self.show_items(dialog);
        loop {
            let hit = match self.actions.pop_front() {
                None => self.fail("a hang, in a dialog that the user has finished with"),
                Some(Action::Click(wanted)) => {
                    let found = titles.iter().find(|(_, title)| title == wanted);
                    found
                        .unwrap_or_else(|| self.fail(&format!("no item says {wanted}")))
                        .0
                }
                Some(Action::Type(index, text)) => {
                    let mut lines = self
                        .items(dialog)
                        .iter_mut()
                        .filter(|item| item.kind == EDIT_LINE);
                    let line = lines.nth(index).expect("the dialog has that edit line");
                    line.typed = text.to_owned();
                    line.id
                }
                Some(Action::Key(key)) => self.press(dialog, filter, key, 0),
                Some(Action::CommandKey(key)) => self.press(dialog, filter, key, COMMAND_KEY),
            };
            if hit != 0 {
                return hit;
            }
        }
    }

    /// Returns the item that the key stands for, or 0.
    fn press(&mut self, dialog: u32, filter: u32, key: u8, modifiers: u16) -> u16 {
        let (event, event_at) = self.allocate_locked(&key_event(key, modifiers), Use::Lent);
        let (hit, hit_at) = self.allocate_locked(&[0; 2], Use::Lent);
        let call = Call {
            inputs: &[dialog, event_at, hit_at].map(long).concat(),
            result_words: 1,
            ..Call::default()
        };
        let item = match self.call_code(filter, call).result {
            0 if key == b'\r' => DEFAULT_ITEM,
            0 => 0,
            _ => self.memory().word(hit_at),
        };
        self.dispose(event, Use::Lent);
        self.dispose(hit, Use::Lent);
        item
    }
}
