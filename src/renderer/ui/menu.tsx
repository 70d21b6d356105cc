import { Check, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

/** `trigger` is a Button or an IconButton. */
export function Menu({
  trigger,
  align = 'start',
  children,
}: {
  trigger: ReactElement;
  align?: 'start' | 'end';
  children: ReactNode;
}): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        {/* The keys go back to the page, not to the button that opened the menu. */}
        <DropdownMenu.Content
          className="menu"
          align={align}
          sideOffset={4}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  checked?: boolean;
  disabled?: boolean;
  /** A key, or a detail, at the right. */
  hint?: string;
  onSelect(): void;
  children: ReactNode;
}

export function MenuItem({ icon, checked, disabled, hint, onSelect, children }: MenuItemProps): ReactElement {
  const Icon = checked ? Check : icon;
  return (
    <DropdownMenu.Item className="menu-item" disabled={disabled} onSelect={() => onSelect()}>
      <span className="menu-icon">{Icon && <Icon size={15} aria-hidden />}</span>
      <span className="grow">{children}</span>
      {hint && <span className="hint">{hint}</span>}
    </DropdownMenu.Item>
  );
}

export function MenuSeparator(): ReactElement {
  return <DropdownMenu.Separator className="menu-separator" />;
}
