function list(words: string): readonly string[] {
  return words.split(' ');
}

export const NOUNS = list(
  'harbor meadow cedar comet delta ember falcon garden island lantern maple orchid prairie quartz river summit timber valley willow atlas beacon canyon forest oak',
);
export const ADJECTIVES = list('amber bright calm coastal early golden little north quiet rapid silver spring');
export const GIVEN_NAMES = list('Alex Amara Chen Elena Jamal Kim Lena Mateo Noor Priya Sam Yuki');
export const FAMILY_NAMES = list('Doe Garcia Ito Khan Larsen Meyer Novak Okafor Rossi Silva Smith Wang');
export const CITIES = list('Lisbon Nairobi Osaka Oslo Perth Quito Toronto Vienna');
export const COUNTRIES = list('Austria Brazil Canada Japan Kenya Norway Portugal');
