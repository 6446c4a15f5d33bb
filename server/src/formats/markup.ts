/** Users' text, made safe to stand in XML or in an attribute. Characters that XML forbids are dropped. */
export function escapeXml(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "").replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
