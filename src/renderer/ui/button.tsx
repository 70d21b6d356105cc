import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, MouseEvent, ReactElement } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: LucideIcon;
}

export function Button({
  variant = 'plain',
  icon: Icon,
  className = '',
  children,
  onClick,
  ...rest
}: ButtonProps): ReactElement {
  const click = (event: MouseEvent<HTMLButtonElement>): void => {
    // After a mouse click the keys go back to the page; otherwise Space would press the button again.
    if (event.detail > 0 && !event.currentTarget.closest('.dialog')) event.currentTarget.blur();
    onClick?.(event);
  };
  return (
    <button type="button" className={`button ${variant} ${className}`} onClick={click} {...rest}>
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactElement {
  return <Button variant="quiet" className="icon-only" aria-label={label} title={label} {...rest} />;
}
