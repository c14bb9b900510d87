export interface Settings {
  /**
   * The port to listen on.
   * @integer
   * @default 8080
   */
  port?: number;
  level: 'debug' | 'info';
}
