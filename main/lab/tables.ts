/** The lab's tables, as the library's second version made them. */
export const LAB_TABLES = '';
