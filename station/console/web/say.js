// The reader's language. Each sentence stands beside its translation, so that neither can be forgotten.

import { chineseMessages } from "./messages-zh.js";

let current = "en";

export const language = () => current;

/** @param {string} chosen */
export function setLanguage(chosen) {
  current = chosen === "zh-TW" ? chosen : "en";
}

/**
 * @param {string} english
 * @param {string} chinese
 */
export const say = (english, chinese) => (current === "en" ? english : chinese);

const patterns = chineseMessages.map(([english, chinese]) => {
  const pieces = english.split("{}").map((piece) => piece.replace(/[.*+?^$()[\]{}|\\]/g, "\\$&"));
  return { pattern: new RegExp(`^${pieces.join("(.*?)")}$`), chinese };
});

/**
 * @param {string} text
 * @returns {string}
 */
function inChinese(text) {
  for (const { pattern, chinese } of patterns) {
    const found = pattern.exec(text);
    if (found) {
      return chinese.replace(/\{(\d)(\+?)\}/g, (_, place, again) => (again ? inChinese(found[place]) : found[place]));
    }
  }
  return text;
}

/**
 * The station speaks English, which is also what it stores. A message without a translation stays as it is.
 * @param {string} text
 */
export function message(text) {
  return current === "en" ? text.replace(/^[a-z]/, (letter) => letter.toUpperCase()) : inChinese(text);
}

/** @param {string} utc */
export function localTime(utc) {
  // Swedish happens to write 2026-03-04 14:30.
  return new Date(utc).toLocaleString("sv", { dateStyle: "short", timeStyle: "short" });
}

/**
 * @param {number} share
 * @param {number} decimals
 */
export const percent = (share, decimals = 1) => `${(100 * share).toFixed(decimals)} %`;
